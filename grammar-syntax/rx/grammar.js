/**
 * @file Regular definitions.
 * @license MIT
 *
 * It finds definitions and tokens, and accepts any run of tokens. Whether `+` is a union, and
 * whether a word is a name or its letters, depends on the whole file and is settled afterwards.
 */

const LETTER = '\\p{L}\\p{N}\\p{M}_';
const SPACE = ' \\t\\v\\f\\u00A0\\u2000-\\u200B\\u202F\\u3000\\uFEFF';

/** @param {string} source */
const pattern = (source) => new RustRegex(source);

export default grammar({
  name: 'sentential_rx',

  // One space at a time, so that a comment can begin with the space before its `#`.
  extras: ($) => [$._space, $.comment],

  rules: {
    source_file: ($) => seq(repeat(seq(optional($._line), $._newline)), optional($._line)),

    _line: ($) => choice($.definition, $.directive, $.expression, alias($._line_comment, $.comment)),

    definition: ($) => prec(1, seq(field('name', $.word), $.arrow, repeat($._token))),

    directive: ($) => seq($.keyword, repeat($._token)),

    expression: ($) => repeat1($._token),

    _token: ($) => choice($.word, $.string, $.class, $.escape, $.reference, $.count, $.arrow, $.operator),

    _space: () => pattern(`[${SPACE}]`),

    _newline: () => /\r\n|\r|\n/,

    arrow: () => token(choice('=', '::=', ':=', '->', '→')),

    keyword: () => /%[A-Za-z][A-Za-z0-9_-]*/,

    word: () => pattern(`[${LETTER}]+`),

    reference: () => pattern(`\\{[\\p{L}_][${LETTER}]*\\}|<[\\p{L}_][${LETTER}]*>`),

    count: () => /\{[0-9]*,?[0-9]*\}/,

    string: () => token(choice(/"([^"\\\r\n]|\\[^\r\n])*"/, /'([^'\\\r\n]|\\[^\r\n])*'/)),

    class: () => /\[\^?\]?([^\]\\\r\n]|\\[^\r\n])*\]/,

    escape: () => /\\([^\r\n]|x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|u\{[0-9A-Fa-f]+\})/,

    comment: () => /[ \t]#[ \t][^\r\n]*/,

    _line_comment: () => /#[^\r\n]*/,

    operator: () => pattern(`[^${LETTER}${SPACE}\\r\\n=→]`),
  },
});
