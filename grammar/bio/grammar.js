// The syntax of BIO. After a change, renew the parser as ../README.md says.

const NAME = '[\\p{Alphabetic}_][\\p{Alphabetic}_0-9]*';

// The loosest first.
const OPERATORS = [
  ['||', '|'], ['&&', '&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%'],
];
const POWER = OPERATORS.length + 1;

const list = rule => seq('(', optional(seq(rule, repeat(seq(',', rule)))), ')');

const binary = ($, operator) =>
  seq(field('left', $._expression), field('operator', operator), field('right', $._expression));

export default grammar({
  name: 'bio',

  extras: $ => [/[ \t\r\n]/, $.comment],
  word: $ => $.identifier,
  reserved: { global: _ => ['def', 'end', 'true', 'false', 'none'] },

  rules: {
    program: $ => repeat(choice($.directive, $.definition)),

    // Which directives there are is the front end's business.
    directive: $ => seq($.directive_name, '(', $.string, ')'),

    definition: $ => seq(
      'def',
      field('name', $.identifier),
      list($.parameter),
      repeat1(choice($.call, $.braces)),
      'end',
    ),

    parameter: $ => seq(field('name', $.identifier), optional(seq('=', field('default', $._value)))),

    call: $ => seq(field('function', $.identifier), list(choice($._value, $.named_argument))),
    named_argument: $ => seq(field('name', $.identifier), '=', field('value', $._value)),

    _value: $ => choice($._atom, $.call, $.braces, alias($._negative, $.number)),
    _atom: $ => choice($.identifier, $.path, $.number, $.string, $.boolean, $.none),

    braces: $ => seq('{', $._expression, '}'),
    _expression: $ => choice($._atom, $.parenthesized, $.index, $.unary, $.binary),
    parenthesized: $ => seq('(', $._expression, ')'),
    index: $ => prec(POWER + 2, seq($._expression, '[', $._expression, ']')),
    unary: $ => prec(POWER + 1, seq(field('operator', choice('-', '+', '!')), $._expression)),
    binary: $ => choice(
      ...OPERATORS.map((signs, level) => prec.left(level + 1, binary($, choice(...signs)))),
      prec.right(POWER, binary($, '^')),
    ),

    boolean: _ => choice('true', 'false'),
    none: _ => 'none',

    identifier: _ => new RustRegex(NAME),
    path: _ => new RustRegex(`${NAME}(\\.${NAME})+`),
    directive_name: _ => new RustRegex('#[\\p{Alphabetic}_0-9]+'),
    number: _ => /[0-9]+(\.[0-9]+)?/,
    _negative: _ => /-[0-9]+(\.[0-9]+)?/,
    string: _ => /"([^"\\\n]|\\[^\n])*"/,
    comment: _ => /@[^\n]*/,
  },
});
