// Equations as ABC and SIS write them.

export default grammar({
  name: "eqn",
  extras: ($) => [/\s/, $.comment],
  word: ($) => $.name,

  rules: {
    source_file: ($) => repeat(choice($.ports, $.equation)),

    ports: ($) => seq(alias(choice("INORDER", "OUTORDER", "NAME"), $.keyword), "=", repeat($._net), ";"),
    equation: ($) => seq(field("output", $._net), "=", $._sum, ";"),

    _sum: ($) => choice($.or, $._parity),
    or: ($) => seq($._sum, choice("+", "|"), $._parity),
    _parity: ($) => choice($.xor, $.xnor, $._product),
    xor: ($) => seq($._parity, choice("^", "!="), $._product),
    xnor: ($) => seq($._parity, "==", $._product),
    _product: ($) => choice($.and, $._factor),
    and: ($) => seq($._product, optional(choice("*", "&")), $._factor),
    _factor: ($) => choice($.not, $._primary),
    not: ($) => seq(choice("!", "~"), $._factor),
    _primary: ($) => choice($._net, $.complement, seq("(", $._sum, ")")),
    complement: ($) => seq($._primary, "'"),

    _net: ($) => choice($.name, $.quoted_name),
    // The constants 0 and 1 are names too.
    name: (_) => /[^\s#=();'"!~*&+|^]+/,
    quoted_name: (_) => /"[^"\r\n]+"/,
    comment: (_) => /#[^\r\n]*/,
  },
});
