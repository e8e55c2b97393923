(comment) @comment
(keyword) @keyword
[(name) (quoted_name)] @variable
((name) @number (#any-of? @number "0" "1"))
["=" "+" "|" "^" "!=" "==" "*" "&" "!" "~" "'"] @operator
["(" ")"] @punctuation.bracket
";" @punctuation.delimiter
