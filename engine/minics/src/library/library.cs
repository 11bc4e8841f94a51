// The base library. The first thirteen classes must stay in this order, which `Ty` relies on.

class object {
    public object() { }
    public extern virtual bool Equals(object other);
    public extern virtual int GetHashCode();
    public extern virtual string ToString();
    public static bool Equals(object a, object b) { return a == b || a != null && b != null && a.Equals(b); }
    public static bool ReferenceEquals(object a, object b) { return a == b; }
    public static bool ReferencesEquals(object a, object b) { return a == b; }
}

class string {
    public static readonly string Empty = "";
    public extern string(char[] characters);
    public extern string(char[] characters, int start, int count);
    public extern string(char character, int count);
    public extern int Length { get; }
    public extern override string ToString();
    public extern override bool Equals(object other);
    public extern override int GetHashCode();
    public extern string Substring(int start);
    public extern string Substring(int start, int count);
    public extern string ToUpper();
    public extern string ToLower();
    public extern int IndexOf(char sought);
    public extern int IndexOf(char sought, int start);
    public extern int IndexOf(string sought);
    public extern int IndexOf(string sought, int start);
    public extern int IndexOf(char sought, int start, int count);
    public extern int IndexOf(string sought, int start, int count);
    public extern int LastIndexOf(char sought);
    public extern int LastIndexOf(string sought);
    public extern static int Compare(string a, string b);
    public extern static int Compare(string a, string b, bool ignoreCase);
    public extern static string Concat(params string[] parts);
    extern char _At(int index);
    extern char[] _Characters(char[] array);
    extern static void _Fail(int exception, string message);

    public int CompareTo(string other) { return Compare(this, other); }
    public char[] ToCharArray() { return _Characters(new char[Length]); }
    public char[] ToCharArray(int start, int count) { return Substring(start, count).ToCharArray(); }
    public int CompareTo(object other) { return Compare(this, (string)other); }
    public string Insert(int at, string part) { return Substring(0, at) + part + Substring(at); }
    public string Remove(int start) { return Substring(0, start); }
    public string Remove(int start, int count) { return Substring(0, start) + Substring(start + Substring(start, count).Length); }
    public static bool IsNullOrEmpty(string text) { return text == null || text == ""; }
    static string _Row(object[] values) { return Concat(values); }
    public bool Contains(string part) { return IndexOf(part) >= 0; }
    public bool StartsWith(string part) { return part.Length <= Length && Substring(0, part.Length) == part; }
    public bool EndsWith(string part) { return part.Length <= Length && Substring(Length - part.Length) == part; }
    public string PadLeft(int width) { return PadLeft(width, ' '); }
    public string PadRight(int width) { return PadRight(width, ' '); }
    public string PadLeft(int width, char filler) { return width > Length ? new string(filler, width - Length) + this : this; }
    public string PadRight(int width, char filler) { return width > Length ? this + new string(filler, width - Length) : this; }
    public string Replace(char old, char replacement) { return Join(replacement.ToString(), Split(old)); }
    public static string Concat(object value) { return value == null ? "" : value.ToString(); }

    public static string Concat(params object[] values) {
        string[] parts = new string[values.Length];
        for (int i = 0; i < parts.Length; i++) parts[i] = Concat(values[i]);
        return Concat(parts);
    }

    public static string Join(string separator, params string[] parts) {
        string[] all = new string[2 * parts.Length];
        for (int i = 0; i < parts.Length; i++) {
            if (i > 0) all[2 * i] = separator;
            all[2 * i + 1] = parts[i];
        }
        return Concat(all);
    }

    public string Replace(string old, string replacement) {
        if (old.Length == 0) _Fail(2, "what is replaced cannot be empty");
        string result = "";
        int start = 0;
        for (int at = IndexOf(old); at >= 0; at = IndexOf(old, start)) {
            result += Substring(start, at - start) + replacement;
            start = at + old.Length;
        }
        return result + Substring(start);
    }

    public static int CompareOrdinal(string a, string b) {
        if (a == null || b == null) return Compare(a, b);
        for (int i = 0; i < a.Length && i < b.Length; i++) if (a[i] != b[i]) return a[i] - b[i];
        return a.Length - b.Length;
    }

    public string Trim(params char[] unwanted) { return TrimStart(unwanted).TrimEnd(unwanted); }

    public string TrimStart(params char[] unwanted) {
        int start = 0;
        while (start < Length && _IsAmong(_At(start), unwanted)) start++;
        return Substring(start);
    }

    public string TrimEnd(params char[] unwanted) {
        int end = Length;
        while (end > 0 && _IsAmong(_At(end - 1), unwanted)) end--;
        return Substring(0, end);
    }

    public string[] Split(params char[] separators) { return Split(separators, int.MaxValue); }

    public string[] Split(string separator) {
        if (IsNullOrEmpty(separator)) return new string[] { this };
        string[] parts = new string[(Length - Replace(separator, "").Length) / separator.Length + 1];
        for (int i = 0, start = 0; i < parts.Length; start += parts[i++].Length + separator.Length)
            parts[i] = Substring(start, (i + 1 < parts.Length ? IndexOf(separator, start) : Length) - start);
        return parts;
    }

    public string[] Split(char[] separators, int most) {
        if (most < 0) _Fail(2, "a count cannot be negative");
        if (most == 0) return new string[0];
        char[] all = ToCharArray();
        int count = 1, start = 0;
        foreach (char c in all) if (count < most && _IsAmong(c, separators)) count++;
        string[] parts = new string[count];
        count = 0;
        for (int i = 0; i <= all.Length; i++) {
            if (i < all.Length && (count + 1 == most || !_IsAmong(all[i], separators))) continue;
            parts[count] = new string(all, start, i - start);
            count++;
            start = i + 1;
        }
        return parts;
    }

    // No characters stand for the white space.
    static bool _IsAmong(char c, char[] characters) {
        if (characters == null || characters.Length == 0) return char.IsWhiteSpace(c);
        foreach (char other in characters) if (c == other) return true;
        return false;
    }

    public static string Format(string format, params object[] values) {
        if (values == null) values = new object[2];
        char[] all = format.ToCharArray();
        string result = "";
        int start = 0;
        for (int i = 0; i < all.Length; i++) {
            if (all[i] != '{' && all[i] != '}') continue;
            result += new string(all, start, i - start);
            if (i + 1 < all.Length && all[i + 1] == all[i]) {
                i++;
                start = i;
                continue;
            }
            int end = format.IndexOf('}', i);
            if (end <= i) _Fail(0, "a brace in the format has no partner");
            result += _Item(new string(all, i + 1, end - i - 1), values);
            i = end;
            start = end + 1;
        }
        return result + new string(all, start, all.Length - start);
    }

    static string _Item(string item, object[] values) {
        int colon = item.IndexOf(':'), width = 0;
        string format = colon < 0 ? null : item.Substring(colon + 1);
        if (colon >= 0) item = item.Substring(0, colon);
        int comma = item.IndexOf(',');
        if (comma >= 0) width = int.Parse(item.Substring(comma + 1));
        int index = int.Parse(comma < 0 ? item : item.Substring(0, comma));
        if (index < 0 || index >= values.Length) _Fail(0, "the format has {" + index + "}, but there is no such argument");
        string text = (format == null ? Concat(values[index]) : _Formatted(values[index], format)) + "";
        return width < 0 ? text.PadRight(-width) : text.PadLeft(width);
    }

    static string _Formatted(object value, string format) {
        if (value is int) return ((int)value).ToString(format);
        if (value is double) return ((double)value).ToString(format);
        if (value is long) return ((long)value).ToString(format);
        if (value is float) return ((float)value).ToString(format);
        if (value is decimal) return ((decimal)value).ToString(format);
        if (value is short) return ((short)value).ToString(format);
        if (value is byte) return ((byte)value).ToString(format);
        if (value is Enum) return ((Enum)value).ToString(format);
        return Concat(value);
    }
}

class bool {
    public extern override string ToString();
    public extern override bool Equals(object other);
    public extern bool Equals(bool other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(bool other);
    public extern static bool Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out bool value) { bool parses = _Parses(text); value = parses ? Parse(text) : new bool(); return parses; }
}

class byte {
    public const byte MinValue = 0, MaxValue = 255;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(byte other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(byte other);
    public extern static byte Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out byte value) { bool parses = _Parses(text); value = parses ? Parse(text) : new byte(); return parses; }
}

class char {
    public const char MinValue = '\0', MaxValue = '\uFFFF';
    public extern override string ToString();
    public extern override bool Equals(object other);
    public extern bool Equals(char other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(char other);
    public extern static char Parse(string text);
    public extern static bool IsLetter(char c);
    public extern static bool IsUpper(char c);
    public extern static bool IsLower(char c);
    public extern static bool IsWhiteSpace(char c);
    public extern static char ToUpper(char c);
    public extern static char ToLower(char c);
    public static bool IsDigit(char c) { return c >= '0' && c <= '9'; }
    public static bool IsLetterOrDigit(char c) { return IsLetter(c) || IsDigit(c); }
}

class short {
    public const short MinValue = -32768, MaxValue = 32767;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(short other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(short other);
    public extern static short Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out short value) { bool parses = _Parses(text); value = parses ? Parse(text) : new short(); return parses; }
}

class int {
    public const int MinValue = -2147483648, MaxValue = 2147483647;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(int other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(int other);
    public extern static int Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out int value) { bool parses = _Parses(text); value = parses ? Parse(text) : new int(); return parses; }
}

class long {
    public const long MinValue = -9223372036854775808, MaxValue = 9223372036854775807;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(long other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(long other);
    public extern static long Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out long value) { bool parses = _Parses(text); value = parses ? Parse(text) : new long(); return parses; }
}

class float {
    public const float MinValue = -3.40282347e38f, MaxValue = 3.40282347e38f;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(float other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(float other);
    public extern static float Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out float value) { bool parses = _Parses(text); value = parses ? Parse(text) : new float(); return parses; }
    public const float Epsilon = 1.4e-45f, NaN = 0f / 0f;
    public const float PositiveInfinity = 1f / 0f, NegativeInfinity = -1f / 0f;
    public static bool IsNaN(float value) { return value != value; }
    public static bool IsInfinity(float value) { return value == PositiveInfinity || value == NegativeInfinity; }
    public static bool IsPositiveInfinity(float value) { return value == PositiveInfinity; }
    public static bool IsNegativeInfinity(float value) { return value == NegativeInfinity; }
}

class double {
    public const double MinValue = -1.7976931348623157e308, MaxValue = 1.7976931348623157e308;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(double other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(double other);
    public extern static double Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out double value) { bool parses = _Parses(text); value = parses ? Parse(text) : new double(); return parses; }
    public const double Epsilon = 4.94065645841247e-324, NaN = 0d / 0d;
    public const double PositiveInfinity = 1d / 0d, NegativeInfinity = -1d / 0d;
    public static bool IsNaN(double value) { return value != value; }
    public static bool IsInfinity(double value) { return value == PositiveInfinity || value == NegativeInfinity; }
    public static bool IsPositiveInfinity(double value) { return value == PositiveInfinity; }
    public static bool IsNegativeInfinity(double value) { return value == NegativeInfinity; }
}

class decimal {
    public const decimal MinValue = -79228162514264337593543950335m, MaxValue = 79228162514264337593543950335m;
    public extern override string ToString();
    public extern string ToString(string format);
    public extern override bool Equals(object other);
    public extern bool Equals(decimal other);
    public extern override int GetHashCode();
    public extern int CompareTo(object other);
    public extern int CompareTo(decimal other);
    public extern static decimal Parse(string text);
    extern static bool _Parses(string text);
    public static bool TryParse(string text, out decimal value) { bool parses = _Parses(text); value = parses ? Parse(text) : new decimal(); return parses; }
    public const decimal Zero = 0, One = 1, MinusOne = -1;
    public extern static decimal Negate(decimal value);
    public static decimal Round(decimal value) { return System.Math.Round(value); }
    public static decimal Round(decimal value, int places) { return System.Math.Round(value, places); }
    public static decimal Floor(decimal value) { return System.Math.Floor(value); }
    public static decimal Truncate(decimal value) { return System.Math.Truncate(value); }
}

abstract class Array {
    public extern int Length { get; }
    public extern int Rank { get; }
    public extern int GetLength(int dimension);
    extern int _Place(int[] indices);
    extern object _Get(int place);
    extern void _Set(int place, object value);
    public object GetValue(params int[] indices) { return _Get(_Place(indices)); }
    public void SetValue(object value, params int[] indices) { _Set(_Place(indices), value); }
    public _Enumerator GetEnumerator() { return new _Enumerator(this); }
}

abstract class Enum {
    public extern override string ToString();
    public extern override bool Equals(object other);
    public extern override int GetHashCode();
    public int CompareTo(object other) { return other == null ? 1 : GetHashCode().CompareTo((int)other); }

    public string ToString(string format) {
        if (format == "D" || format == "d") return GetHashCode().ToString();
        return format == "X" || format == "x" ? GetHashCode().ToString("X8") : ToString();
    }
}

class _Enumerator {
    Array array;
    int place = -1;
    public _Enumerator(Array all) { array = all; }
    public bool MoveNext() { place++; return place < array.Length; }
    public object Current { get { return array._Get(place); } }
}

static class Console {
    // The line that Read has begun, and how much of it is read.
    static string _line;
    static int _taken;
    extern static string _Line();
    extern static void _Write(string text, bool endsLine);

    public static void Write(string text) { _Write(text, false); }
    public static void Write(object value) { _Write(string.Concat(value), false); }
    public static void Write(char[] characters) { _Write(new string(characters), false); }
    public static void Write(string format, params object[] values) { _Write(string.Format(format, values), false); }
    public static void WriteLine() { _Write("", true); }
    public static void WriteLine(string text) { _Write(text, true); }
    public static void WriteLine(object value) { _Write(string.Concat(value), true); }
    public static void WriteLine(char[] characters) { _Write(new string(characters), true); }
    public static void WriteLine(string format, params object[] values) { _Write(string.Format(format, values), true); }

    public static int Read() {
        if (_line == null) { _line = _Line(); _taken = 0; }
        if (_line == null) return -1;
        if (_taken < _line.Length) return _line[_taken++];
        _line = null;
        return '\n';
    }

    public static string ReadLine() {
        string rest = _line == null ? _Line() : _line.Substring(_taken);
        _line = null;
        return rest;
    }
}

static class Math {
    public const double PI = 3.141592653589793, E = 2.718281828459045;
    public extern static double Sqrt(double x);
    public extern static double Floor(double x);
    public extern static double Ceiling(double x);
    public extern static double Truncate(double x);
    public extern static double Round(double x);
    public extern static double Exp(double x);
    public extern static double Log(double x);
    public extern static double Log10(double x);
    public extern static double Sin(double x);
    public extern static double Cos(double x);
    public extern static double Tan(double x);
    public extern static double Asin(double x);
    public extern static double Acos(double x);
    public extern static double Atan(double x);
    public extern static double Sinh(double x);
    public extern static double Cosh(double x);
    public extern static double Tanh(double x);
    public extern static double Atan2(double y, double x);
    public extern static double Pow(double x, double exponent);
    extern static decimal _Round(decimal x, int places);
    extern static void _Fail(int exception, string message);

    public static double Log(double x, double radix) { return Log(x) / Log(radix); }
    public static long BigMul(int a, int b) { return (long)a * b; }
    public static int DivRem(int a, int b, out int remainder) { remainder = a % b; return a / b; }
    public static long DivRem(long a, long b, out long remainder) { remainder = a % b; return a / b; }
    public static double IEEERemainder(double x, double y) { double near = x % y, far = near - Abs(y) * Sign(x); return Abs(far) < Abs(near) || Abs(far) == Abs(near) && Abs(Round(x / y)) > Abs(x / y) ? far : near; }
    public static double Round(double x, int places) {
        double scale = Pow(10, _Places(places, 15));
        return Abs(x) < 1e16 ? Round(x * scale) / scale : x;
    }
    public static decimal Round(decimal x) { return _Round(x, 0); }
    public static decimal Round(decimal x, int places) { return _Round(x, _Places(places, 28)); }
    public static decimal Floor(decimal x) { return Round(x) > x ? Round(x) - 1 : Round(x); }
    public static decimal Ceiling(decimal x) { return -Floor(-x); }
    public static decimal Truncate(decimal x) { return x < 0 ? Ceiling(x) : Floor(x); }
    static int _Places(int places, int most) {
        if (places < 0 || places > most) _Fail(2, "the places must be from 0 to " + most);
        return places;
    }
    static long _Negated(long x, long least) {
        if (x == least) _Fail(1, "the least integer has no absolute value");
        return -x;
    }

    public static short Abs(short x) { return x < 0 ? (short)_Negated(x, short.MinValue) : x; }
    public static int Abs(int x) { return x < 0 ? (int)_Negated(x, int.MinValue) : x; }
    public static long Abs(long x) { return x < 0 ? (long)_Negated(x, long.MinValue) : x; }
    public static float Abs(float x) { return x <= 0 ? 0 - x : x; }
    public static double Abs(double x) { return x <= 0 ? 0 - x : x; }
    public static decimal Abs(decimal x) { return x < 0 ? -x : x; }
    public static int Sign(long x) { return x < 0 ? -1 : x > 0 ? 1 : 0; }
    public static int Sign(double x) { return x < 0 ? -1 : x > 0 ? 1 : 0; }
    public static int Sign(decimal x) { return x < 0 ? -1 : x > 0 ? 1 : 0; }
    public static byte Max(byte a, byte b) { return a > b ? a : b; }
    public static byte Min(byte a, byte b) { return a < b ? a : b; }
    public static short Max(short a, short b) { return a > b ? a : b; }
    public static short Min(short a, short b) { return a < b ? a : b; }
    public static int Max(int a, int b) { return a > b ? a : b; }
    public static int Min(int a, int b) { return a < b ? a : b; }
    public static long Max(long a, long b) { return a > b ? a : b; }
    public static long Min(long a, long b) { return a < b ? a : b; }
    public static float Max(float a, float b) { return a > b || a != a ? a : b; }
    public static float Min(float a, float b) { return a < b || a != a ? a : b; }
    public static double Max(double a, double b) { return a > b || a != a ? a : b; }
    public static double Min(double a, double b) { return a < b || a != a ? a : b; }
    public static decimal Max(decimal a, decimal b) { return a >= b ? a : b; }
    public static decimal Min(decimal a, decimal b) { return a < b ? a : b; }
}
