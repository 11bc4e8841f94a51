// Each index is held to its own dimension, though the element would lie within the array.
class Board {
    int[,] cells = { { 1, 2 }, { 3, 4 } };
    int At(int row, int column) {
        return cells[row, column]; // error: 1 IndexOutOfRangeException
    }
    static void Main() {
        Board board = new Board();
        Console.WriteLine(board.At(1, 0)); // out: 3
        Console.WriteLine(board.At(0, 2));
    }
}
