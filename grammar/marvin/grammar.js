// The syntax of Marvin. After a change, renew the parser as ../README.md says.

const RESERVED = ['self', 'resend'];
const FIRST = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_';
const REST = FIRST + '0123456789';

const NAME = '[A-Za-z_][A-Za-z0-9_]*';
const OPERATOR = String.raw`[!@%&*+=~/?<>,;\\\-]+`;
const STRING = "'([^']|'')*'";

// A pattern for what may follow `prefix` in a name that is not reserved.
//
// `:x` and `parent*` must be single tokens, or a comment could stand inside them. Tree-sitter
// applies reserved words to whole tokens only, so the pattern spells the exceptions out.
function unreserved(prefix = '') {
  const longer = RESERVED.filter(word => word.startsWith(prefix) && word !== prefix);
  const next = [...new Set(longer.map(word => word[prefix.length]))];
  const others = [...(prefix ? REST : FIRST)].filter(letter => !next.includes(letter));
  const branches = next.map(letter => letter + unreserved(prefix + letter));
  const mayEnd = prefix !== '' && !RESERVED.includes(prefix);
  return `(${[`[${others.join('')}][A-Za-z0-9_]*`, ...branches].join('|')})${mayEnd ? '?' : ''}`;
}

// A message without a receiver goes to the running activation.
const receiver = ($, operand) => optional(field('receiver', choice(operand, $.resend)));

const body = $ => seq(optional($.slot_list), optional($._statements));

export default grammar({
  name: 'marvin',

  extras: $ => [/[ \t\r\n\f]/, $.comment],
  word: $ => $.identifier,
  reserved: { global: $ => [$.self, $.resend] },

  rules: {
    program: body,

    _statements: $ => seq(
      repeat(seq($._expression, '.')),
      choice($._expression, $.return),
      optional('.'),
    ),

    return: $ => seq('^', $._expression),

    // Which kinds of slot a list may have is the checker's business.
    slot_list: $ => seq('|', repeat(seq($._slot, '.')), optional($._slot), '|'),

    _slot: $ => choice($.argument, $.data_slot, $.parent_slot, $.method_slot),

    data_slot: $ => seq(field('name', $.identifier), optional($._initialiser)),

    parent_slot: $ => seq(field('name', $.parent_name), optional($._initialiser)),

    _initialiser: $ => seq(choice('=', '<-'), '[', field('value', $._expression), ']'),

    method_slot: $ => seq(
      choice(
        field('selector', $.identifier),
        seq(field('selector', $.operator), field('parameter', $.identifier)),
        repeat1(seq(field('selector', $.keyword), field('parameter', $.identifier))),
      ),
      '=',
      field('body', $.method),
    ),

    method: $ => seq('(', body($), ')'),

    _expression: $ => choice($._binary_operand, $.keyword_send),
    _binary_operand: $ => choice($._unary_operand, $.binary_send),
    _unary_operand: $ => choice($._primary, $.unary_send),

    unary_send: $ => seq(receiver($, $._unary_operand), field('selector', $.identifier)),

    binary_send: $ => seq(
      receiver($, $._binary_operand),
      field('selector', $.operator),
      field('argument', $._unary_operand),
    ),

    keyword_send: $ => seq(
      receiver($, $._binary_operand),
      repeat1(seq(field('selector', $.keyword), field('argument', $._binary_operand))),
    ),

    _primary: $ => choice($.self, $._literal, $.block, $.parenthesized),

    block: $ => seq('[', body($), ']'),

    parenthesized: $ => seq('(', $._expression, ')'),

    _literal: $ => choice($.number, $.string, $.character, $.symbol, $.array, $.object),

    array: $ => seq(
      '#(',
      repeat(choice(
        $._literal,
        ...[$.identifier, $.self, $.resend, $.keyword, $.operator].map(word => alias(word, $.symbol)),
      )),
      ')',
    ),

    object: $ => seq('(', optional($.slot_list), ')'),

    self: _ => 'self',
    resend: _ => 'resend',

    identifier: _ => new RegExp(NAME),
    keyword: _ => new RegExp(`${NAME}:`),
    argument: _ => new RegExp(`:${unreserved()}`),
    parent_name: _ => new RegExp(`${unreserved()}\\*`),
    // The front end reads `2*-1` as `2 * -1`. Without look-ahead the minus stays with the operator
    // here, which changes its colour but never whether a text is well formed.
    operator: _ => new RegExp(OPERATOR),
    // After an operand no number can stand, so there a minus is an operator: `3 -1`.
    number: _ => /-?[0-9]+(r[0-9A-Z]+(\.[0-9A-Z]+)?|\.[0-9]+)?(e[+-]?[0-9]+)?/,
    string: _ => new RegExp(STRING),
    character: _ => /\$(.|[\r\n])/,
    symbol: _ => new RegExp(`#(${NAME}(:(${NAME}:)*)?|${OPERATOR}|${STRING})`),
    comment: _ => /""[^\n]*|"[^"]+"/,
  },
});
