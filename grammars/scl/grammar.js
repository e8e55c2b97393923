/** @file SCL, the sequentially constructive language. Its expressions have the same nodes as Esterel's. */

/// <reference types="tree-sitter-cli/dsl" />

const RESERVED = `
  bool else false float fork goto if input int join module output par pause then true`.trim().split(/\s+/);

/** As in C, from the loosest to the tightest. */
const BINARY_OPERATORS = [
  ['||'], ['&&'], ['|'], ['^'], ['&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%'],
];
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^='];

const EXPONENT = /[eE][+-]?\d+/;
const REAL = choice(seq(choice(/\d+\.\d*/, /\.\d+/), optional(EXPONENT)), seq(/\d+/, EXPONENT));

const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));
const oneOf = rules => rules.length === 1 ? rules[0] : choice(...rules);
const name = $ => field('name', $.identifier);
const label = $ => field('name', choice($.identifier, alias($._dotted_name, $.identifier)));

/** A `;` may be left out before `par`, `join`, `else` and `}`. The reader reports one that is missing elsewhere. */
const terminated = (...parts) => prec.right(seq(...parts, optional(';')));

export default grammar({
  name: 'scl',

  word: $ => $.identifier,
  reserved: { global: _ => RESERVED },
  extras: $ => [/[ \t\r\n\f\v]/, $.line_comment, $.block_comment, $.unclosed_comment],

  rules: {
    source_file: $ => repeat($.module_definition),
    module_definition: $ => seq('module', name($), optional(':'), repeat($._item)),
    _item: $ => choice($.variable_declaration, $._statement),

    variable_declaration: $ => seq(
      optional('input'),
      optional('output'),
      field('type', choice('bool', 'int', 'float')),
      separated(',', $.variable_declarator),
      ';',
    ),
    variable_declarator: $ => seq(name($), optional(seq('=', field('value', $._expression)))),

    _statement: $ => choice(
      $.empty_statement,
      $.pause_statement,
      $.goto_statement,
      $.assignment_statement,
      $.step_statement,
      $.labelled_statement,
      $.block_statement,
      $.if_statement,
      $.fork_statement,
    ),

    empty_statement: _ => ';',
    pause_statement: _ => terminated('pause'),
    goto_statement: $ => terminated('goto', label($)),
    assignment_statement: $ => terminated(
      name($), field('operator', choice(...ASSIGNMENTS)), field('value', $._expression),
    ),
    step_statement: $ => {
      const operator = field('operator', choice('++', '--'));
      return terminated(choice(seq(name($), operator), seq(operator, name($))));
    },
    labelled_statement: $ => prec.right(seq($.label_statement, optional(field('body', $._statement)))),
    label_statement: $ => seq(label($), ':'),
    block_statement: $ => terminated('{', repeat($._item), '}'),
    if_statement: $ => prec.right(seq(
      'if', field('condition', $._expression), optional('then'), field('body', $._statement), optional($.else_clause),
    )),
    else_clause: $ => seq('else', field('body', $._statement)),
    fork_statement: $ => terminated('fork', separated('par', optional($.thread)), 'join'),
    thread: $ => repeat1($._item),

    _expression: $ => choice(
      $.identifier,
      $.boolean_literal,
      $.integer_literal,
      $.double_literal,
      $.parenthesized_expression,
      $.unary_expression,
      $.binary_expression,
    ),
    parenthesized_expression: $ => seq('(', field('operand', $._expression), ')'),
    unary_expression: $ => prec(
      BINARY_OPERATORS.length + 1,
      seq(field('operator', choice('!', '-')), field('operand', $._expression)),
    ),
    binary_expression: $ => choice(...BINARY_OPERATORS.map((operators, level) => prec.left(
      level + 1,
      seq(field('left', $._expression), field('operator', oneOf(operators)), field('right', $._expression)),
    ))),

    boolean_literal: _ => choice('true', 'false'),
    integer_literal: _ => /\d+/,
    double_literal: _ => token(seq(REAL, optional(/[fF]/))),

    identifier: _ => /[A-Za-z_][A-Za-z0-9_]*/,
    _dotted_name: _ => /\.[A-Za-z_][A-Za-z0-9_]*/,
    line_comment: _ => /\/\/[^\r\n]*/,
    block_comment: _ => /\/\*([^*]|\*+[^*/])*\*+\//,
    unclosed_comment: _ => /\/\*([^*]|\*+[^*/])*\**/,
  },
});
