//! Times the product of two 500×500 matrices in Mplus against the same call of nalgebra.

use std::hint::black_box;
use std::time::Instant;

use nalgebra::DMatrix;
use solide_syntax::{Source, Sources};
use solide_vm::{Host, Input, Limits, Outcome};

const PRODUCTS: usize = 20;

/// Notes when the program prints, which it does before and after its products.
struct Clock(Vec<Instant>);

impl Host for Clock {
    fn write(&mut self, _: &str) -> Result<(), String> {
        self.0.push(Instant::now());
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::End
    }
}

fn main() {
    let program = format!(
        "Matrix a := Matrix.zeros(500, 500); Number i := 0;
         while({{ i < 250000 }}) {{ a[i / 500, i % 500] = i.sin(); i = i + 1; }};
         Matrix b := a.transpose(); Matrix c := Null; i.print();
         while({{ i < 250000 + {PRODUCTS} }}) {{ c = a * b; i = i + 1; }}; i.print();"
    );
    let a = DMatrix::from_fn(500, 500, |row, column| ((500 * row + column) as f64).sin());
    let (b, mut best) = (a.transpose(), [f64::MAX; 2]);
    for _ in 0..7 {
        let (mut machine, mut clock) = (
            solide_mplus::load(
                &Sources::from_iter([Source::new("a", &program)]),
                Limits::default(),
            )
            .unwrap(),
            Clock(Vec::new()),
        );
        assert_eq!(machine.run(u64::MAX, &mut clock), Outcome::Finished);
        let start = Instant::now();
        (0..PRODUCTS).for_each(|_| drop(black_box(black_box(&a) * &b)));
        best = [
            best[0].min((clock.0[1] - clock.0[0]).as_secs_f64()),
            best[1].min(start.elapsed().as_secs_f64()),
        ];
    }
    let [ours, theirs] = best.map(|seconds| 1000.0 * seconds / PRODUCTS as f64);
    println!(
        "Mplus {ours:.2} ms, nalgebra {theirs:.2} ms, ratio {:.2}",
        ours / theirs
    );
}
