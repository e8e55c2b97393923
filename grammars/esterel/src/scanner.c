// Scans `%{ ... }%` comments, which nest and so are beyond a regular expression.

#include "tree_sitter/parser.h"

enum TokenType { BLOCK_COMMENT, UNCLOSED_COMMENT };

static bool is_space(int32_t character) { return character == ' ' || (character >= '\t' && character <= '\r'); }

static bool accept(TSLexer *lexer, int32_t character) {
  if (lexer->lookahead != character) return false;
  lexer->advance(lexer, false);
  return true;
}

bool tree_sitter_esterel_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid_symbols) {
  (void)payload;
  (void)valid_symbols; // A comment may stand anywhere.
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (!accept(lexer, '%') || !accept(lexer, '{')) return false;

  uint32_t depth = 1;
  while (depth > 0 && !lexer->eof(lexer)) {
    if (accept(lexer, '%')) {
      if (accept(lexer, '{')) depth++;
    } else if (accept(lexer, '}')) {
      if (accept(lexer, '%')) depth--;
    } else {
      lexer->advance(lexer, false);
    }
  }
  lexer->result_symbol = depth == 0 ? BLOCK_COMMENT : UNCLOSED_COMMENT;
  return true;
}

// The scanner keeps nothing between tokens.

void *tree_sitter_esterel_external_scanner_create(void) { return NULL; }

void tree_sitter_esterel_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_esterel_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_esterel_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
