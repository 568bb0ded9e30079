/* Every operator has its precedence, except one. */
%token NUMBER
%left '+' '-'
%left '*'
%%
sum : sum '+' sum
    | sum '-' sum
    | sum '*' sum
    | sum '^' sum
    | '(' sum ')'
    | NUMBER
    ;
