// BLIF and extended BLIF. A line is a command, or a row of the table that the command before it opened.

// A backslash is part of a name, unless it ends the line.
const CHARACTER = /\\*[^\s#\\]/;

export default grammar({
  name: "blif",
  extras: ($) => [/[ \t\f\v]/, $.continuation, $.comment],

  rules: {
    source_file: ($) => seq(repeat(seq(optional($._statement), $._newline)), optional($._statement)),
    _statement: ($) => choice($.command, $.row),

    command: ($) => seq($.keyword, repeat($.name)),
    row: ($) => seq(alias($._first_cube, $.cube), repeat(alias($.name, $.cube))),

    keyword: (_) => token(seq(".", repeat(CHARACTER))),
    _first_cube: (_) => token(seq(/[^\s#\\.]/, repeat(CHARACTER))),
    name: (_) => token(repeat1(CHARACTER)),
    // As a bare pattern among the extras, it would be skipped at the CR of a CRLF, and the LF would end the line.
    continuation: (_) => /\\[ \t]*(#[^\r\n]*)?(\r\n?|\n)/,
    _newline: (_) => /\r\n?|\n/,
    comment: (_) => /#[^\r\n]*/,
  },
});
