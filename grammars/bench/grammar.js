// The ISCAS bench format: one declaration or gate on each line.

export default grammar({
  name: "bench",
  extras: ($) => [/[ \t\f\v]/, $.comment],

  rules: {
    source_file: ($) => seq(repeat(seq(optional($._statement), $._newline)), optional($._statement)),
    _statement: ($) => choice($.port, $.gate),

    // `INPUT` and the gates are not keywords: any letter case will do, and a net may have the same name.
    port: ($) => seq(field("direction", $.name), "(", field("net", $.name), ")"),
    gate: ($) =>
      seq(
        field("output", $.name),
        "=",
        field("operator", $.name),
        optional(alias($.name, $.table)),
        optional(seq("(", optional(seq($.name, repeat(seq($._comma, $.name)))), ")")),
      ),

    _comma: (_) => /,\s*/,
    _newline: (_) => /\r\n?|\n/,
    name: (_) => /[^\s#=(),]+/,
    comment: (_) => /#[^\r\n]*/,
  },
});
