// A box gives up its value only as the type that went in.
class Sum {
    static long Of(params object[] numbers) {
        long sum = 0;
        foreach (object number in numbers)
            sum += (long)number; // error: 1 InvalidCastException
        return sum;
    }
    static void Main() {
        Console.WriteLine(Of(1L, 2L)); // out: 3
        Console.WriteLine(Of(1L, 2));
    }
}
