//! A design that reads a memory cannot be run, because the circuit does not hold the memory's contents.

use causeway_circuit::{Answer, Circuit, Data, Design, Event, Follow, Machine, Stop, Value};
use causeway_source::{Code, Diagnostic, Span};
use compact_str::CompactString;

pub(super) struct WithMemory {
    pub name: CompactString,
    pub span: Span,
}

impl Data for WithMemory {
    fn start<'a>(&'a self, _: &'a Design) -> Box<dyn Machine + 'a> {
        Box::new(self)
    }

    fn replay(&self, _: &Design, _: &Circuit, _: &[Vec<bool>], _: Follow) -> Vec<Answer> {
        Vec::new()
    }
}

impl Machine for &WithMemory {
    fn values(&self) -> &[Value] {
        &[]
    }

    fn react(&mut self, _: &[Event]) -> Result<Vec<Event>, Stop> {
        let message = format!("the contents of the memory `{}` are not modelled, so it cannot be simulated", self.name);
        Err(Stop::Failed(Box::new(Diagnostic::new(Code::SimulationError, self.span, message))))
    }
}
