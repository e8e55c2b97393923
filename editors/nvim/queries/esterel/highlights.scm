; Later patterns take precedence.

(identifier) @variable

[(line_comment) (block_comment) (unclosed_comment)] @comment
(string_literal) @string
(integer_literal) @number
[(float_literal) (double_literal)] @number.float
(boolean_literal) @boolean

(module_definition name: (identifier) @module)
(run_statement (identifier) @module)

(_ type: (identifier) @type)
(type_declaration name: (identifier) @type)
(type_list (identifier) @type)
(constant_declarator name: (identifier) @constant)

(function_declarator name: (identifier) @function)
(routine_declarator name: (identifier) @function)
(signal_declarator combine: (identifier) @function)
(call_expression name: (identifier) @function.call)
(call_statement name: (identifier) @function.call)
(exec_statement name: (identifier) @function.call)
(exec_case name: (identifier) @function.call)

(trap_statement (signal_declarator name: (identifier) @label))
(exit_statement name: (identifier) @label)
(handler_case condition: (identifier) @label)
(trap_value name: (identifier) @label)
(label_statement name: (identifier) @label)
(goto_statement name: (identifier) @label)

((identifier) @variable.builtin (#eq? @variable.builtin "tick"))

[
  "abort" "await" "call" "combine" "constant" "copymodule" "do" "emit" "end" "exec" "exit" "function" "halt" "handle"
  "immediate" "in" "input" "inputoutput" "module" "nothing" "output" "pause" "procedure" "relation" "return" "run"
  "sensor" "signal" "suspend" "sustain" "task" "timeout" "trap" "type" "upto" "var" "watching" "weak" "when" "with"
] @keyword
["goto" "set" "unemit"] @keyword
["bool" "int"] @type.builtin
["case" "else" "elsif" "if" "present" "then"] @keyword.conditional
["each" "every" "loop" "positive" "repeat" "times"] @keyword.repeat
["and" "mod" "not" "or" "pre"] @keyword.operator

["||" ":=" "=>" "#" "?" "??" "=" "<>" "<" "<=" ">" ">=" "+" "-" "*" "/"] @operator
["(" ")" "[" "]"] @punctuation.bracket
[";" "," ":" "."] @punctuation.delimiter
