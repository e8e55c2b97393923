/** @file Esterel v5, with the older forms that its compiler still accepts, and the additions of SCEst. */

/// <reference types="tree-sitter-cli/dsl" />

const RESERVED = `
  abort and await call case combine constant copymodule do each else elsif emit end every exec exit false function halt
  handle if immediate in input inputoutput loop mod module not nothing or output pause positive pre present procedure
  relation repeat return run sensor signal suspend sustain task then timeout times trap true type upto var watching
  weak when with`.trim().split(/\s+/);

const SCEST_STATEMENTS = ['unemit', 'set', 'goto'];
const SCEST_TYPES = ['bool', 'int'];

/** From the loosest to the tightest. */
const PRECEDENCE = { or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, sign: 7 };

const BINARY_OPERATORS = {
  or: ['or'],
  and: ['and'],
  comparison: ['=', '<>', '<', '<=', '>', '>='],
  sum: ['+', '-'],
  product: ['*', '/', 'mod'],
};

const EXPONENT = /[eE][+-]?\d+/;
const REAL = choice(seq(choice(/\d+\.\d*/, /\.\d+/), optional(EXPONENT)), seq(/\d+/, EXPONENT));

const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));
const chain = (separator, rule) => seq(rule, repeat1(seq(separator, rule)));
const oneOf = rules => rules.length === 1 ? rules[0] : choice(...rules);
const list = rule => separated(',', rule);
const tuple = rule => seq('(', optional(list(rule)), ')');
const end = keyword => seq('end', optional(keyword));

const name = $ => field('name', $.identifier);
/** SCEst's words are not reserved, so where one could stand, it may also be a name. */
const nameOr = ($, words) => field('name', choice($.identifier, ...words.map(word => alias(word, $.identifier))));
const type = $ => field('type', $.identifier);
const body = $ => field('body', $._statement);
const delay = $ => field('condition', $.delay);
const handler = $ => seq('do', body($));
const optionalValue = $ => optional(seq('(', field('value', $._expression), ')'));
const initial = (operator, $) => seq(operator, field('value', $._expression));
const abortKeywords = seq(optional('weak'), 'abort');

/** `keyword actual / formal, ...` in a `run`. */
const renamings = (keyword, renaming) => seq(field('kind', keyword), list(renaming));
const renaming = ($, actual) => seq(field('actual', actual), '/', field('formal', $.identifier));

export default grammar({
  name: 'esterel',

  word: $ => $.identifier,
  reserved: { global: _ => RESERVED },
  externals: $ => [$.block_comment, $.unclosed_comment],
  extras: $ => [/[ \t\r\n\f\v]/, $.line_comment, $.block_comment, $.unclosed_comment],

  // After `abort p when S`, only the word after `end` tells whether it closes the `abort`.
  conflicts: $ => [[$.abort_statement]],

  rules: {
    source_file: $ => repeat($.module_definition),

    module_definition: $ => seq('module', name($), ':', repeat($._declaration), body($), choice(seq('end', 'module'), '.')),

    // Declarations

    _declaration: $ => choice(
      $.type_declaration,
      $.constant_declaration,
      $.function_declaration,
      $.routine_declaration,
      $.interface_declaration,
      $.variable_declaration,
      $.relation_declaration,
    ),

    type_declaration: $ => seq('type', list(name($)), ';'),

    constant_declaration: $ => seq('constant', list($.constant_group), ';'),
    constant_group: $ => seq(list($.constant_declarator), ':', type($)),
    constant_declarator: $ => seq(name($), optional(initial('=', $))),

    function_declaration: $ => seq('function', list($.function_declarator), ';'),
    function_declarator: $ => seq(name($), field('by_value', $.type_list), ':', type($)),

    routine_declaration: $ => seq(field('kind', choice('procedure', 'task')), list($.routine_declarator), ';'),
    routine_declarator: $ => seq(name($), field('by_reference', $.type_list), field('by_value', $.type_list)),
    type_list: $ => tuple($.identifier),

    interface_declaration: $ => seq(
      field('kind', choice('input', 'output', 'inputoutput', 'return', 'sensor')),
      list($.signal_declarator),
      ';',
    ),
    signal_declarator: $ => seq(
      nameOr($, SCEST_TYPES),
      optional(choice(seq(optional(initial(':=', $)), ':', $._signal_type), seq('(', $._signal_type, ')'))),
    ),
    _signal_type: $ => choice(
      type($),
      seq('combine', type($), 'with', field('combine', choice($.identifier, '+', '*', 'and', 'or'))),
    ),

    relation_declaration: $ => seq('relation', list(choice($.implication, $.exclusion)), ';'),
    implication: $ => seq(field('left', $.identifier), '=>', field('right', $.identifier)),
    exclusion: $ => chain('#', $.identifier),

    // Statements

    _statement: $ => choice($.parallel_statement, $._thread),
    parallel_statement: $ => chain('||', $._thread),
    _thread: $ => choice($.sequence_statement, seq($._single_statement, optional(';'))),
    sequence_statement: $ => seq(chain(';', $._single_statement), optional(';')),

    _single_statement: $ => choice(
      $.keyword_statement,
      $.emit_statement,
      $.sustain_statement,
      $.assignment_statement,
      $.call_statement,
      $.exec_statement,
      $.block_statement,
      $.present_statement,
      $.if_statement,
      $.loop_statement,
      $.repeat_statement,
      $.every_statement,
      $.await_statement,
      $.abort_statement,
      $.watching_statement,
      $.upto_statement,
      $.suspend_statement,
      $.trap_statement,
      $.exit_statement,
      $.signal_statement,
      $.var_statement,
      $.run_statement,
      $.unemit_statement,
      $.set_statement,
      $.goto_statement,
      $.labelled_statement,
    ),

    keyword_statement: _ => field('kind', choice('nothing', 'pause', 'halt')),
    emit_statement: $ => seq('emit', name($), optionalValue($)),
    sustain_statement: $ => seq('sustain', name($), optionalValue($)),
    exit_statement: $ => seq('exit', name($), optionalValue($)),
    assignment_statement: $ => seq(nameOr($, SCEST_STATEMENTS), initial(':=', $)),
    block_statement: $ => seq('[', body($), ']'),

    call_statement: $ => seq('call', $._invocation),
    _invocation: $ => seq(name($), field('by_reference', $.variable_list), field('by_value', $.argument_list)),
    variable_list: $ => tuple($.identifier),
    argument_list: $ => tuple($._expression),

    exec_statement: $ => seq('exec', choice(
      seq($._task, optional(seq(handler($), end('exec')))),
      seq(repeat1($.exec_case), end('exec')),
    )),
    exec_case: $ => seq('case', $._task, optional(handler($))),
    _task: $ => seq($._invocation, 'return', field('signal', $.identifier)),

    present_statement: $ => seq(
      'present',
      choice(seq(field('condition', $._signal_expression), optional(seq('then', body($)))), repeat1($.present_case)),
      optional($.else_clause),
      end('present'),
    ),
    present_case: $ => seq('case', field('condition', $._signal_expression), optional(handler($))),
    else_clause: $ => seq('else', body($)),

    if_statement: $ => seq('if', $._data_test, repeat($.elsif_case), optional($.else_clause), end('if')),
    elsif_case: $ => seq('elsif', $._data_test),
    _data_test: $ => seq(field('condition', $._expression), optional(seq('then', body($)))),

    loop_statement: $ => seq('loop', body($), choice(end('loop'), seq('each', delay($)))),
    repeat_statement: $ => seq(
      optional('positive'), 'repeat', field('count', $._expression), 'times', body($), end('repeat'),
    ),
    every_statement: $ => seq('every', delay($), handler($), end('every')),

    await_statement: $ => seq('await', choice(
      seq(delay($), optional(seq(handler($), end('await')))),
      seq(repeat1($.delay_case), end('await')),
    )),
    delay_case: $ => seq('case', delay($), optional(handler($))),

    abort_statement: $ => seq(abortKeywords, body($), 'when', choice(
      delay($),
      prec.dynamic(-1, seq(delay($), 'end', abortKeywords)),
      seq(delay($), 'do', field('handler', $._statement), end(abortKeywords)),
      seq(repeat1($.delay_case), end(abortKeywords)),
    )),
    watching_statement: $ => seq(
      'do', body($), 'watching', delay($), optional(seq('timeout', field('handler', $._statement), end('timeout'))),
    ),
    upto_statement: $ => seq('do', body($), 'upto', delay($)),
    suspend_statement: $ => seq('suspend', body($), 'when', delay($)),

    trap_statement: $ => seq('trap', list($.signal_declarator), 'in', body($), repeat($.handler_case), end('trap')),
    handler_case: $ => seq('handle', field('condition', $._signal_expression), handler($)),

    signal_statement: $ => seq('signal', list($.signal_declarator), 'in', body($), end('signal')),

    var_statement: $ => seq('var', list($.variable_group), 'in', body($), end('var')),
    variable_group: $ => seq(list($.variable_declarator), ':', type($)),
    variable_declarator: $ => seq(name($), optional(initial(':=', $))),

    run_statement: $ => seq(
      choice('run', 'copymodule'),
      optional(seq(field('alias', $.identifier), '/')),
      name($),
      optional(seq('[', separated(';', $.renaming_group), optional(';'), ']')),
    ),
    renaming_group: $ => choice(
      renamings(choice('type', 'procedure', 'task', 'signal'), $.renaming),
      renamings('constant', $.constant_renaming),
      renamings('function', $.function_renaming),
    ),
    renaming: $ => renaming($, $.identifier),
    constant_renaming: $ => renaming($, choice($.identifier, $._literal, $.signed_number)),
    signed_number: $ => seq(field('operator', '-'), field('operand', $._number)),
    function_renaming: $ => renaming($, choice($.identifier, 'not', ...Object.values(BINARY_OPERATORS).flat())),

    // SCEst

    variable_declaration: $ => seq(
      field('kind', choice('input', 'output', 'inputoutput')),
      field('type', choice(...SCEST_TYPES)),
      list($.variable_declarator),
      ';',
    ),
    unemit_statement: $ => seq('unemit', name($)),
    set_statement: $ => seq('set', name($), '(', field('value', $._expression), ')'),
    goto_statement: $ => seq('goto', name($)),
    labelled_statement: $ => seq($.label_statement, optional(field('body', $._single_statement))),
    label_statement: $ => seq(nameOr($, SCEST_STATEMENTS), ':'),

    // Conditions on signals

    delay: $ => seq(optional(choice('immediate', field('count', $._expression))), field('condition', $._delay_signal)),
    _delay_signal: $ => choice($.identifier, $.signal_pre, $.signal_brackets),

    _signal_expression: $ => choice($.signal_or, $._signal_term),
    signal_or: $ => chain('or', $._signal_term),
    _signal_term: $ => choice($.signal_and, $._signal_factor),
    signal_and: $ => chain('and', $._signal_factor),
    _signal_factor: $ => choice($._delay_signal, $.signal_not, $.signal_parentheses),
    signal_not: $ => seq('not', field('operand', $._signal_factor)),
    signal_pre: $ => seq('pre', '(', field('operand', $._signal_expression), ')'),
    signal_brackets: $ => seq('[', field('operand', $._signal_expression), ']'),
    signal_parentheses: $ => seq('(', field('operand', $._signal_expression), ')'),

    // Data

    _expression: $ => choice(
      $.identifier,
      $._literal,
      $.signal_value,
      $.previous_value,
      $.trap_value,
      $.call_expression,
      $.parenthesized_expression,
      $.unary_expression,
      $.binary_expression,
    ),
    signal_value: $ => seq('?', name($)),
    previous_value: $ => seq('pre', '(', '?', name($), ')'),
    trap_value: $ => seq('??', name($)),
    call_expression: $ => seq(name($), field('by_value', $.argument_list)),
    parenthesized_expression: $ => seq('(', field('operand', $._expression), ')'),
    unary_expression: $ => choice(
      prec(PRECEDENCE.not, seq(field('operator', 'not'), field('operand', $._expression))),
      prec(PRECEDENCE.sign, seq(field('operator', '-'), field('operand', $._expression))),
    ),
    binary_expression: $ => choice(...Object.entries(BINARY_OPERATORS).map(([level, operators]) => prec.left(
      PRECEDENCE[level],
      seq(field('left', $._expression), field('operator', oneOf(operators)), field('right', $._expression)),
    ))),

    _literal: $ => choice($._number, $.boolean_literal, $.string_literal),
    _number: $ => choice($.integer_literal, $.float_literal, $.double_literal),
    boolean_literal: _ => choice('true', 'false'),
    integer_literal: _ => /\d+/,
    float_literal: _ => token(seq(REAL, /[fF]/)),
    double_literal: _ => token(REAL),
    string_literal: _ => /"([^"\r\n]|"")*"/,

    identifier: _ => /[A-Za-z_][A-Za-z0-9_]*/,
    line_comment: _ => /%([^{\r\n][^\r\n]*)?/,
  },
});
