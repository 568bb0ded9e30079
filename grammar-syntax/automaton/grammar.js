/**
 * @file Finite, pushdown and Turing machines, as tables or as moves.
 * @license MIT
 *
 * It finds lines and tokens, and accepts any run of tokens. What kind of machine the lines make
 * depends on the whole file and is settled afterwards.
 */

const SPACE = ' \\t\\v\\f\\u00A0\\u2000-\\u200B\\u202F\\u3000\\uFEFF';
const LETTER = '\\p{L}\\p{N}\\p{M}_';

/** @param {string} source */
const pattern = (source) => new RustRegex(source);

export default grammar({
  name: 'sentential_automaton',

  extras: ($) => [$._space, $.comment],

  rules: {
    source_file: ($) => seq(repeat(seq(optional($._line), $._newline)), optional($._line)),

    _line: ($) => choice($.directive, $.line, alias($._line_comment, $.comment)),

    directive: ($) => seq($.keyword, repeat($._token)),

    line: ($) => repeat1($._token),

    _token: ($) => choice($.word, $.string, $.arrow, $.operator),

    _space: () => pattern(`[${SPACE}]`),

    _newline: () => /\r\n|\r|\n/,

    arrow: () => token(choice('=', '->', '→', '∋')),

    keyword: () => /%[A-Za-z][A-Za-z0-9_-]*/,

    word: () => pattern(`[${LETTER}][${LETTER}'′]*`),

    string: () => token(choice(/"([^"\\\r\n]|\\[^\r\n])*"/, /'([^'\\\r\n]|\\[^\r\n])*'/)),

    comment: () => token(choice(/[ \t]#[ \t]+[^ \t,)}\r\n][^\r\n]*/, /\/\/[^\r\n]*/)),

    _line_comment: () => /#[^\r\n]*/,

    operator: () => pattern(`[^${LETTER}${SPACE}\\r\\n=→∋]`),
  },
});
