// The twin of sieve.lua.
using System;

class Program {
    static int CountPrimes(int limit) {
        bool[] prime = new bool[limit + 1];
        for (int i = 1; i <= limit; i++) prime[i] = true;
        int count = 0;
        for (int i = 2; i <= limit; i++) {
            if (prime[i]) {
                count++;
                for (int multiple = i + i; multiple <= limit; multiple += i) prime[multiple] = false;
            }
        }
        return count;
    }

    static void Main() {
        int rounds = int.Parse(Console.ReadLine());
        int total = 0;
        for (int i = 0; i < rounds; i++) total += CountPrimes(10000);
        Console.WriteLine(total);
    }
}
