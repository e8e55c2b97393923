//! A value for each wire, at a cost that follows the wires that are used and not the whole circuit.

use causeway_circuit::Wire;

const PAGE_SIZE: usize = 128;

type Page<T> = Option<Box<[T; PAGE_SIZE]>>;

/// Wires that are used together have near numbers, so they are kept in pages, and those in pages of pages. A hash table
/// of single wires would miss the processor's cache at each step through a large cone.
#[derive(Default)]
pub struct WireTable<T> {
    books: Vec<Page<Page<T>>>,
}

fn place(wire: Wire) -> [usize; 3] {
    let page = wire.index() / PAGE_SIZE;
    [page / PAGE_SIZE, page % PAGE_SIZE, wire.index() % PAGE_SIZE]
}

impl<T: Copy + Default> WireTable<T> {
    pub fn get(&self, wire: Wire) -> T {
        let [book, page, line] = place(wire);
        let page = self.books.get(book).and_then(|book| book.as_ref()?[page].as_ref());
        page.map_or_else(T::default, |page| page[line])
    }

    pub fn entry(&mut self, wire: Wire) -> &mut T {
        let [book, page, line] = place(wire);
        if self.books.len() <= book {
            self.books.resize(book + 1, None);
        }
        let book = self.books[book].get_or_insert_with(|| Box::new([const { None }; PAGE_SIZE]));
        &mut book[page].get_or_insert_with(|| Box::new([T::default(); PAGE_SIZE]))[line]
    }

    pub fn replace(&mut self, wire: Wire, value: T) -> T {
        std::mem::replace(self.entry(wire), value)
    }
}
