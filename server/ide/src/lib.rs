//! The workspace and what is known about it. No LSP types, and no I/O of its own.
