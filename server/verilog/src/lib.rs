//! Verilog and SystemVerilog: text → tokens → outline → the text of a unit → Yosys → RTLIL → logic → circuit.

mod file_list;
mod job;
mod keywords;
mod language;
mod logic;
mod lower;
mod outline;
mod preprocess;
mod project;
mod rtlil;
mod settings;
mod source;
mod token;
mod unit;
mod yosys;

use file_list::{FileList, Surroundings};
use job::{Failure, Job, Output, RESULT_FILE, Reader};
pub use language::Verilog;
use outline::{Module, ModuleKind, Outline, Word};
use preprocess::{Macros, Obstacle};
use rtlil::version_in;
use settings::{Define, Override};
use source::Source;
use unit::Unit;
