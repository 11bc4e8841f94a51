// The syntax of Mplus. After a change, renew the parser as ../README.md says.

const NAME = '[A-Za-z_][A-Za-z0-9_]*';

// The loosest first.
const OPERATORS = [['||'], ['&&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

const statements = $ => separated(optional($._statement), ';');

const rows = $ => optional(separated($.row, ';'));

const message = ($, selector) => seq(
  field('selector', selector),
  optional(field('arguments', $.arguments)),
  optional(field('block', $.block)),
);

const send = ($, receiver) =>
  seq(field('receiver', receiver), '.', message($, choice($.identifier, $.async_selector)));

const selection = ($, receiver) =>
  seq(field('receiver', receiver), '[', $._dimension, optional(seq(',', $._dimension)), ']');

export default grammar({
  name: 'mplus',

  extras: $ => [/[ \t\r\n\f]/, $.comment],
  word: $ => $.identifier,

  rules: {
    program: statements,

    // What can be declared or assigned is the checker's business.
    _statement: $ => choice($._expression, $.declaration, $.assignment),

    declaration: $ => seq(
      choice(
        field('target', $._expression),
        seq(field('type', $._expression), field('target', $._named_chain)),
      ),
      ':=',
      field('value', $._expression),
    ),

    assignment: $ => seq(field('target', $._expression), '=', field('value', $._expression)),

    _expression: $ => choice($._operand, $.binary),

    binary: $ => choice(...OPERATORS.map((signs, level) => prec.left(level + 1, seq(
      field('left', $._expression),
      field('operator', signs.length > 1 ? choice(...signs) : signs[0]),
      field('right', $._expression),
    )))),

    _operand: $ => choice($._chain, $.unary),

    // The front end takes a minus before a number for a part of it, which changes no verdict.
    unary: $ => seq(field('operator', choice('!', '-')), field('operand', $._operand)),

    _chain: $ => choice($._primary, $.send, $.selection),
    send: $ => send($, $._chain),
    selection: $ => selection($, $._chain),

    // What follows a type starts with a name.
    _named_chain: $ => choice(
      $._named,
      alias($._named_send, $.send),
      alias($._named_selection, $.selection),
    ),
    _named_send: $ => send($, $._named_chain),
    _named_selection: $ => selection($, $._named_chain),

    _dimension: $ => choice($._expression, $.range),
    range: $ => choice(':', seq($._expression, ':', $._expression)),

    _primary: $ => choice(
      $._named,
      alias($._implicit_async_send, $.implicit_send),
      $.number,
      $.string,
      $.block,
      $.matrix,
      $.array,
      $.parenthesized,
    ),

    _named: $ => choice($.implicit_send, $.null, $.boolean),

    implicit_send: $ => message($, $.identifier),
    _implicit_async_send: $ => message($, $.async_selector),

    arguments: $ => seq('(', optional(separated($._expression, ',')), ')'),
    block: $ => seq('{', statements($), '}'),
    parenthesized: $ => seq('(', $._expression, ')'),
    matrix: $ => seq('[', rows($), ']'),
    array: $ => seq('[|', rows($), '|]'),
    row: $ => separated($._expression, ','),

    null: _ => 'Null',
    boolean: _ => choice('True', 'False'),

    identifier: _ => new RegExp(NAME),
    async_selector: _ => new RegExp(`@${NAME}`),
    number: _ => /0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?i?/,
    string: _ => /"([^"\\\n]|\\[nt"\\])*"/,
    comment: _ => /\/\/[^\n]*/,
  },
});
