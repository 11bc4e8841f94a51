//! Drives `solide dap` as an editor would.

mod breakpoints;
mod client;
mod languages;
mod malformed;
mod running;
mod variables;

/// Sums the squares up to 5 in an object, and then divides by zero.
const SQUARES: &str = "using System;
class P {
  int sum;
  void Add(int n) {

    sum = sum + n * n;
  }
  static void Main() {
    P p = new P();
    for (int i = 1; i <= 5; i++) {
      p.Add(i);
      Console.WriteLine(p.sum);
    }
    p.sum = 0;
    Console.WriteLine(1 / p.sum);
  }
}
";
