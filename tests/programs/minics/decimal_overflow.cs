// An integer wraps around, but a decimal overflows.
class Doubling {
    static void Twice(ref long whole, ref decimal exact) {
        whole *= 2;
        exact *= 2; // error: 1 OverflowException
    }
    static void Main() {
        long whole = long.MaxValue;
        decimal exact = 30000000000000000000000000000m;
        Twice(ref whole, ref exact);
        Console.WriteLine("{0} {1}", whole, exact); // out: -2 60000000000000000000000000000
        Twice(ref whole, ref exact);
    }
}
