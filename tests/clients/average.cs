using System;

class Tally
{
    public int sum;
    public int count;

    public void Add(int n)
    {
        sum = sum + n;
        count = count + 1;
    }

    static void Main()
    {
        Tally tally = new Tally();
        Console.WriteLine(Console.ReadLine());
        for (int i = 1; i <= 3; i++)
        {
            tally.Add(10 * i);
        }
        tally.count = 0;
        Console.WriteLine(tally.sum / tally.count);
    }
}
