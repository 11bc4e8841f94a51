// The syntax of SOL25 and SOL26. After a change, renew the parser as ../README.md says.

const RESERVED = ['class', 'self', 'super', 'nil', 'true', 'false'];
const FIRST = 'abcdefghijklmnopqrstuvwxyz_';
const REST = FIRST + 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

// A pattern for what may follow `prefix` in a name that is not reserved.
//
// `at:` and `:x` must be single tokens, or a comment could stand beside the colon. Tree-sitter
// applies reserved words to whole tokens only and has no look-ahead, so the pattern spells the
// exceptions out, letter by letter.
function unreserved(prefix = '') {
  const longer = RESERVED.filter(word => word.startsWith(prefix) && word !== prefix);
  const next = [...new Set(longer.map(word => word[prefix.length]))];
  const others = [...(prefix ? REST : FIRST)].filter(letter => !next.includes(letter));
  const branches = next.map(letter => letter + unreserved(prefix + letter));
  const mayEnd = prefix !== '' && !RESERVED.includes(prefix);
  return `(${[`[${others.join('')}][A-Za-z0-9_]*`, ...branches].join('|')})${mayEnd ? '?' : ''}`;
}

// A reserved word may be a part of a selector, but not its only one.
const anyKeyword = $ => choice($.keyword, alias($._reserved_keyword, $.keyword));
const part = ($, keyword) => seq(field('selector', keyword), field('argument', $._primary));

export default grammar({
  name: 'sol',

  extras: $ => [/[ \t\r\n]/, $.comment],
  word: $ => $.identifier,
  reserved: { global: $ => ['class', $.self, $.super, $.nil, $.true, $.false] },

  rules: {
    program: $ => repeat($.class_definition),

    class_definition: $ => seq(
      'class', field('name', $.class_name), ':', field('parent', $.class_name),
      '{', repeat($.method), '}',
    ),

    method: $ => seq(field('selector', $.selector), field('body', $.block)),

    selector: $ => choice($.identifier, $.keyword, seq(anyKeyword($), repeat1(anyKeyword($)))),

    block: $ => seq('[', repeat($.parameter), '|', repeat($.assignment), ']'),

    assignment: $ => seq(field('target', $.identifier), ':=', field('value', $._expression), '.'),

    _expression: $ => choice($._primary, $.unary_send, $.keyword_send),

    unary_send: $ => seq(field('receiver', $._primary), field('selector', $.identifier)),

    keyword_send: $ => seq(
      field('receiver', $._primary),
      choice(part($, $.keyword), seq(part($, anyKeyword($)), repeat1(part($, anyKeyword($))))),
    ),

    _primary: $ => choice(
      $.integer, $.string, $.identifier, $.class_name, $.block, $.parenthesized,
      $.self, $.super, $.nil, $.true, $.false,
    ),

    parenthesized: $ => seq('(', $._expression, ')'),

    self: _ => 'self',
    super: _ => 'super',
    nil: _ => 'nil',
    true: _ => 'true',
    false: _ => 'false',

    identifier: _ => /[a-z_][A-Za-z0-9_]*/,
    class_name: _ => /[A-Z][A-Za-z0-9_]*/,
    keyword: _ => new RegExp(`${unreserved()}:`),
    _reserved_keyword: _ => new RegExp(`(${RESERVED.join('|')}):`),
    parameter: _ => new RegExp(`:${unreserved()}`),
    integer: _ => /[+-]?[0-9]+/,
    string: _ => /'([^'\\\x00-\x1f]|\\['n\\])*'/,
    comment: _ => /"[^"]*"/,
  },
});
