(comment) @comment
(keyword) @keyword
(name) @variable
(cube) @number
