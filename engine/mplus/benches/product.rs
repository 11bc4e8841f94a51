//! Times the product of two 500×500 matrices in Mplus against the same call of nalgebra.
//!
//! The two take turns, so that noise meets both, and the best round of each counts. A round has
//! several products, so that Mplus pays for collecting them.

use std::hint::black_box;
use std::time::{Duration, Instant};

use nalgebra::DMatrix;
use solide_syntax::{Source, Sources};
use solide_vm::{Host, Input, Limits, Outcome};

const ROUNDS: usize = 50;
const PRODUCTS: u32 = 10;

/// Runs a round of nalgebra's whenever the program prints, which it does around its own rounds.
struct NalgebraHost {
    factors: [DMatrix<f64>; 2],
    /// When the program last got its turn.
    resumed: Option<Instant>,
    ours: Vec<Duration>,
    theirs: Vec<Duration>,
}

impl Host for NalgebraHost {
    fn write(&mut self, _: &str) -> Result<(), String> {
        self.ours.extend(self.resumed.map(|start| start.elapsed()));
        let [a, b] = &self.factors;
        let start = Instant::now();
        (0..PRODUCTS).for_each(|_| drop(black_box(black_box(a) * b)));
        self.theirs.push(start.elapsed());
        self.resumed = Some(Instant::now());
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::End
    }
}

fn main() {
    let round = "c = a * b; ".repeat(PRODUCTS as usize);
    let program = format!(
        "Matrix a := Matrix.zeros(500, 500); Number i := 0;
         while({{ i < 250000 }}) {{ a[i / 500, i % 500] = i.sin(); i = i + 1; }};
         Matrix b := a.transpose(); Matrix c := Null; i = 0; i.print();
         while({{ i < {ROUNDS} }}) {{ {round} i = i + 1; i.print(); }};"
    );
    let a = DMatrix::from_fn(500, 500, |row, column| ((500 * row + column) as f64).sin());
    let mut host = NalgebraHost {
        factors: [a.clone(), a.transpose()],
        resumed: None,
        ours: Vec::new(),
        theirs: Vec::new(),
    };
    let sources = Sources::from_iter([Source::new("a", &program)]);
    let mut machine = solide_mplus::load(&sources, Limits::default()).unwrap();
    assert_eq!(machine.run(u64::MAX, &mut host), Outcome::Finished);
    assert_eq!(host.ours.len(), ROUNDS);
    host.ours.sort();
    host.theirs.sort();
    for (name, rank) in [("best", 0), ("median", ROUNDS / 2)] {
        let [ours, theirs] = [&host.ours, &host.theirs]
            .map(|rounds| 1000.0 * (rounds[rank] / PRODUCTS).as_secs_f64());
        println!(
            "{name}: Mplus {ours:.2} ms, nalgebra {theirs:.2} ms, ratio {:.2}",
            ours / theirs
        );
    }
}
