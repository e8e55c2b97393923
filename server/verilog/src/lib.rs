//! Verilog and SystemVerilog: text → tokens → outline → the text of a unit → Yosys → RTLIL → logic → circuit.

mod file_list;
mod job;
mod keywords;
mod logic;
mod lower;
mod outline;
mod preprocess;
mod rtlil;
mod settings;
mod source;
mod token;
mod unit;

pub use file_list::{FileList, Surroundings};
pub use job::{Failure, Job, Output, RESULT_FILE, Reader};
pub use outline::{Module, ModuleKind, Outline, Word};
pub use preprocess::{Macros, Obstacle};
pub use rtlil::version_in;
pub use settings::{Define, Override};
pub use source::Source;
pub use unit::Unit;
