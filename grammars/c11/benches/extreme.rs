//! Times the extreme inputs whose names contain the argument, or all of them.

#[allow(dead_code)]
#[path = "../tests/properties/inputs.rs"]
mod inputs;
#[path = "../tests/properties/shapes.rs"]
mod shapes;

use std::time::Instant;

use lrmend::Document;
use lrmend_c11::C;
use lrmend_testkit::edit;

fn main() {
    let filter = std::env::args().skip(1).find(|it| !it.starts_with("--")).unwrap_or_default();
    println!("| Input | `parse`, 20,000 | `parse`, 200,000 | `check` | `Document` | One edit |");
    println!("|---|--:|--:|--:|--:|--:|");
    let c = C::new();
    for ((name, small), (_, large)) in shapes::all(20_000).zip(shapes::all(200_000)) {
        if name.contains(&filter) {
            print!("| {name} |");
            timed(|| lrmend::parse(&c, &small));
            timed(|| lrmend::parse(&c, &large));
            timed(|| lrmend::check(&c, &large));
            let middle = large.floor_char_boundary(large.len() / 2);
            let document = timed(|| Document::new(c.clone(), large));
            timed(|| document.edit(&[edit(middle..middle, " ")]).expect("it is in the text"));
            println!();
        }
    }
}

/// Prints the milliseconds that the work takes.
fn timed<T>(work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    print!(" {} |", start.elapsed().as_millis());
    result
}
