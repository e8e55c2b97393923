//! A trace may also number the bits of a struct or an array as those of one vector, as `read_verilog` does.

use causeway_circuit::{Answer, Circuit, Data, Design, Event, Follow, Machine, NetData, SignalKind, Stop, Value};
use rustc_hash::FxHashMap;

use super::Lowering;

/// From such a name of an input to its own.
struct FlatNames(FxHashMap<String, String>);

struct Run<'a> {
    names: &'a FlatNames,
    inner: Box<dyn Machine + 'a>,
}

impl Lowering<'_> {
    pub(super) fn accept_flat_names(&mut self) {
        let wires = self
            .scopes
            .iter()
            .take(1)
            .flat_map(|scope| scope.wires.iter())
            .filter(|found| found.wire.type_name.is_some());
        let bits = wires.flat_map(|found| found.flat_names().zip(&self.design.signals[found.first.0 as usize..]));
        let inputs = bits.filter(|(_, signal)| matches!(signal.kind, SignalKind::Input | SignalKind::InputOutput));
        let mut names: FxHashMap<String, String> =
            inputs.map(|(flat, signal)| (flat, signal.name.to_string())).collect();
        self.design.inputs.iter().for_each(|port| drop(names.remove(self.design.signal(port.signal).name.as_str())));
        self.design.data = Box::new(FlatNames(names));
    }
}

impl Data for FlatNames {
    fn start<'a>(&'a self, design: &'a Design) -> Box<dyn Machine + 'a> {
        Box::new(Run { names: self, inner: NetData.start(design) })
    }

    fn replay(&self, _: &Design, _: &Circuit, _: &[Vec<bool>], _: Follow) -> Vec<Answer> {
        Vec::new()
    }
}

impl Machine for Run<'_> {
    fn values(&self) -> &[Value] {
        self.inner.values()
    }

    fn react(&mut self, inputs: &[Event]) -> Result<Vec<Event>, Stop> {
        let renamed = |event: &Event| Event {
            name: self.names.0.get(&event.name).unwrap_or(&event.name).clone(),
            ..event.clone()
        };
        self.inner.react(&inputs.iter().map(renamed).collect::<Vec<_>>())
    }
}
