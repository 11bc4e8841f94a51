// Input, and references to a variable, a field and an element.
class Program {
    static int largest;
    static void Order(ref int low, ref int high) {
        if (low > high) { int kept = low; low = high; high = kept; }
    }
    static bool Read(out int[] numbers) {
        string line = Console.ReadLine();
        numbers = null;
        if (line == null) return false;
        string[] words = line.Trim().Split(' ');
        numbers = new int[words.Length];
        for (int i = 0; i < words.Length; i++) numbers[i] = int.Parse(words[i]);
        return true;
    }
    static void Main(string[] args) {
        int[] pair;
        while (Read(out pair)) {
            Order(ref pair[0], ref pair[1]);
            int high = pair[1];
            Order(ref high, ref largest);
            Console.WriteLine(pair[0] + " " + pair[1] + " " + largest + " " + args.Length);
        }
        // in: 9 4
        // out: 4 9 9 0
        // in: -1 2
        // out: -1 2 9 0
    }
}
