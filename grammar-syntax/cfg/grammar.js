/**
 * @file Formal grammars in textbook, BNF and EBNF notation.
 * @license MIT
 *
 * This grammar finds lines, alternatives and tokens, and accepts any run of tokens: a half-typed
 * rule never disturbs its neighbours, and an edited tree is the same as a fresh one. What a token
 * means (`AB`, `(`, which arrow is the file's) depends on the whole file and is settled afterwards.
 */

// Letters, digits, marks, and the joiners that Indic and Persian words need.
const LETTER = '\\p{L}\\p{N}\\p{M}_\\u200C\\u200D';
const SPACE =
  ' \\t\\v\\f\\u0085\\u00A0\\u1680\\u2000-\\u200B\\u2028\\u2029\\u202F\\u205F\\u3000\\uFEFF';
// `->` as word processors and PDF readers leave it.
const ARROWS = ['->', '→', '-->', '⟶', '−>', '–>', '—>', '➔', '\uF0E0'];
const PRIME = "'′″’";

/** @param {string} source */
const pattern = (source) => new RustRegex(source);

export default grammar({
  name: 'sentential_cfg',

  extras: ($) => [pattern(`[${SPACE}]+`), $.comment],

  rules: {
    source_file: ($) => seq(repeat(seq(optional($._line), $._newline)), optional($._line)),

    _line: ($) => choice($.rule, $.continuation, $.directive, alias($._line_comment, $.comment)),

    rule: ($) => seq(optional(alias($._lead, $.head)), $.arrow, optional($.alternative), repeat($._more)),

    // A line without an arrow: more of the rule above, or a head for the arrow below.
    continuation: ($) => choice(seq(alias($._lead, $.alternative), repeat($._more)), repeat1($._more)),

    directive: ($) => seq($.keyword, repeat(choice($._symbol, $.keyword, $.arrow, $.bar))),

    _lead: ($) => seq($._symbol, repeat(choice($._symbol, $.keyword))),

    _more: ($) => seq($.bar, optional($.alternative)),

    alternative: ($) => repeat1(choice($._symbol, $.keyword, alias($.arrow, $.operator))),

    _symbol: ($) => choice($.word, $.string, $.angle_name, $.class, $.operator),

    _newline: () => /\r\n|\r|\n/,

    arrow: () => token(choice(...ARROWS, '=>', '==>', '⇒', '⟹', '::=', ':=', '=', ':')),

    bar: () => token(choice('|', '∣')),

    keyword: () => /%[A-Za-z][A-Za-z0-9_-]*/,

    word: () => pattern(`[${LETTER}]([${LETTER}${PRIME}#]|-[${LETTER}])*`),

    angle_name: () =>
      pattern(`<[${LETTER}]([${LETTER}${PRIME} ./-]*[${LETTER}${PRIME}])?>|⟨[^⟨⟩|\\r\\n]+⟩`),

    string: () =>
      token(
        choice(
          /"([^"\\\r\n]|\\[^\r\n])*"/,
          /'([^'\\\r\n]|\\[^\r\n])*'/,
          /[“”„][^“”\r\n]*[“”]/,
          /[‘’][^‘’\r\n]*[‘’]/,
        ),
      ),

    // Only the brackets that hide no quote or space; others need the rest of the file.
    class: () => token(choice(pattern(`\\[[^\\s\\[\\]"']+\\]`), /\[\^([^\]\\\r\n]|\\[^\r\n])+\]/)),

    comment: () =>
      token(
        choice(
          // A `#` that ends an alternative may be a terminal.
          /#[ \t]*[^ \t|\r\n][^\r\n]*/,
          /\/\/[^\r\n]*/,
          /\/\*[^*]*\*+([^/*][^*]*\*+)*\//,
          /\(\*[^*]*\*+([^)*][^*]*\*+)*\)/,
        ),
      ),

    // A lone `;` may end the rule above, and `-->` is an arrow.
    _line_comment: () =>
      token(choice(/;[ \t]*[^ \t/#(\r\n][^\r\n]*/, /--([^>\r\n][^\r\n]*)?/, /%%[^\r\n]*/)),

    operator: () => pattern(`[^${LETTER}${SPACE}\\r\\n|∣→⟶➔\\uF0E0⇒⟹=:]`),
  },
});
