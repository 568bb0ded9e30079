// A file of settings, such as:
//
//     width = 2 * (margin + 40)
//     if wide then title = "Report" else title = short
grammar Settings;

file      : statement* EOF ;

statement : NAME '=' value
          | 'if' value 'then' statement ('else' statement)?
          ;

value     : <assoc=right> value '^' value
          | '-' value
          | value ('*' | '/') value
          | value ('+' | '-') value
          | '(' value ')'
          | NAME
          | NUMBER
          | STRING
          | TRUE
          ;

NAME      : [a-z]+ ;
TRUE      : 'true' ;
NUMBER    : [0-9]+ ;
STRING    : '"' .*? '"' ;
COMMENT   : '#' ~[\r\n]* -> skip ;
SPACE     : [ \t\r\n]+ -> skip ;
