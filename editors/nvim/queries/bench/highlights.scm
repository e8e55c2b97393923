(comment) @comment
(name) @variable
(port direction: (name) @keyword)
(gate operator: (name) @function.builtin)
(table) @number
"=" @operator
["(" ")"] @punctuation.bracket
