using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace TradingConnectors.Cli;

/// <summary>One value of a user's file. Each way to read it either gives what was asked for or refuses the file at this place.</summary>
internal sealed class InputValue(InputPlace place, int offset, JsonValueKind kind)
{
    public JsonValueKind Kind => kind;

    /// <summary>The key that it stands under, as written. Empty for the root and for a list's item.</summary>
    public string Key => place.Key ?? "";

    /// <summary>A string's content, or the spelling of a number, true, false or null.</summary>
    public string Text { get; init; } = "";

    /// <summary>An object's members or a list's items, in the file's order.</summary>
    public IReadOnlyList<InputValue> Children { get; init; } = [];

    /// <summary>An object that may hold these keys, in any letter case, and no others.</summary>
    public InputObject AsObject(params string[] keys) => new(this, keys);

    /// <summary>The members of an object whose keys the user chooses.</summary>
    public IReadOnlyList<InputValue> AsMap() => kind == JsonValueKind.Object ? Children : throw RefuseAsNot("an object");

    public IReadOnlyList<InputValue> AsList() => kind == JsonValueKind.Array ? Children : throw RefuseAsNot("a list");

    public T[] AsList<T>(Func<InputValue, T> readItem) => [.. AsList().Select(readItem)];

    public string AsString() => kind == JsonValueKind.String ? Text : throw RefuseAsNot("a string");

    public bool AsBoolean() => kind is JsonValueKind.True or JsonValueKind.False ? kind == JsonValueKind.True : throw RefuseAsNot("true or false");

    public T AsName<T>(NameTable<T> names) => names.Find(AsString(), Refuse);

    public T AsInteger<T>()
        where T : IBinaryInteger<T>, IMinMaxValue<T> => AsInteger(T.MinValue, T.MaxValue);

    public T AsInteger<T>(T least, T most)
        where T : IBinaryInteger<T> =>
        ReadInteger() is { } value && value >= BigInteger.CreateChecked(least) && value <= BigInteger.CreateChecked(most)
            ? T.CreateChecked(value)
            : throw RefuseAsNot(FormattableString.Invariant($"a whole number from {least} to {most}"));

    public BigInteger AsBigInteger() => ReadInteger() ?? throw RefuseAsNot($"a whole number of at most {ExactNumber.MaxDigits} digits");

    /// <summary>A number, or a string that holds one, as money is often written. It is never rounded to fit.</summary>
    public decimal AsDecimal(decimal least, decimal most)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!decimal.TryParse(Text, Style, CultureInfo.InvariantCulture, out var value) || value < least || value > most)
        {
            throw RefuseAsNot(FormattableString.Invariant($"a number from {least} to {most}"));
        }

        return ExactNumber.Parse(Text) == ExactNumber.Parse(value.ToString(CultureInfo.InvariantCulture))
            ? value
            : throw RefuseAsNot("a number of at most 28 digits and 28 decimal places");
    }

    /// <param name="problem">A clause without a capital or a full stop.</param>
    public CommandException Refuse(string problem) => place.Refuse(offset, problem);

    /// <summary>Like <see cref="Refuse"/>, but points at the key.</summary>
    public CommandException RefuseKey(string problem) => place.Refuse(place.KeyOffset, problem);

    public CommandException RefuseAsNot(string wanted) => Refuse($"expected {wanted} but found {Describe()}");

    public string Describe() => kind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => $"a list of {Children.Count}",
        JsonValueKind.String => $"the string {UserText.Quote(Text)}",
        _ => UserText.Cut(Text),
    };

    private BigInteger? ReadInteger() => kind == JsonValueKind.Number ? ExactNumber.Parse(Text)?.ToInteger() : null;
}
