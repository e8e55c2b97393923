; Later patterns take precedence.

(identifier) @variable

[(line_comment) (block_comment) (unclosed_comment)] @comment
(integer_literal) @number
(double_literal) @number.float
(boolean_literal) @boolean

(module_definition name: (identifier) @module)
(label_statement name: (identifier) @label)
(goto_statement name: (identifier) @label)

["bool" "float" "int"] @type.builtin
["fork" "goto" "input" "join" "module" "output" "par" "pause"] @keyword
["else" "if" "then"] @keyword.conditional

(_ operator: _ @operator)
"=" @operator
["(" ")" "{" "}"] @punctuation.bracket
[";" "," ":"] @punctuation.delimiter
