// Only the floating types can be divided by zero.
class Mean {
    int sum = 1, count;
    double Real { get { return (double)sum / count; } }
    int Whole { get { return sum / count; } } // error: 1 DivideByZeroException
    static void Main() {
        Console.WriteLine(new Mean().Real); // out: Infinity
        Console.WriteLine(new Mean().Whole);
    }
}
