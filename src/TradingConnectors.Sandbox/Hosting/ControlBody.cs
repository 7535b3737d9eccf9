using System.Globalization;
using System.Text.Json;

namespace TradingConnectors.Sandbox;

/// <summary>The body of a request to a control route. What is wrong with it is thrown as a <see cref="FormatException"/> that names the key.</summary>
internal sealed class ControlBody
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
    private const int MaxNumberLength = 30;

    private readonly JsonInput _body;

    public ControlBody(JsonInput body)
    {
        _body = body.Kind == JsonValueKind.Object ? body : throw new FormatException("The body is not a JSON object.");
    }

    /// <summary>A misspelt key that was ignored would do something other than was asked.</summary>
    public void AllowOnly(params string[] keys)
    {
        if (_body.Element.EnumerateObject().Select(member => member.Name).FirstOrDefault(name => !keys.Contains(name)) is { } unknown)
        {
            throw new FormatException($"The key \"{Echo.Of(unknown)}\" is unknown. The keys are {string.Join(", ", keys)}.");
        }
    }

    public string Text(string key) => OptionalText(key) ?? throw Missing(key);

    public string? OptionalText(string key) => _body.Optional(key) switch
    {
        null => null,
        { Kind: JsonValueKind.String } value => value.Text().Trim(),
        _ => throw Wrong(key, "a string"),
    };

    public decimal Number(string key) => OptionalNumber(key) ?? throw Missing(key);

    /// <summary>A number that must be given, even if only as null.</summary>
    public decimal? NumberOrNull(string key) => _body.Element.TryGetProperty(key, out _) ? OptionalNumber(key) : throw Missing(key);

    /// <summary>A JSON number, or a string of digits, as money is often written.</summary>
    public decimal? OptionalNumber(string key) => _body.Optional(key) switch
    {
        null => null,
        { Kind: JsonValueKind.Number } value when value.Element.TryGetDecimal(out var number) => number,
        { Kind: JsonValueKind.String } value when value.Text() is { Length: <= MaxNumberLength } text && decimal.TryParse(text, Plain, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw Wrong(key, "a decimal number"),
    };

    public int Integer(string key) => OptionalInteger(key) ?? throw Missing(key);

    public int? OptionalInteger(string key) => _body.Optional(key) switch
    {
        null => null,
        { Kind: JsonValueKind.Number } value when value.Element.TryGetInt32(out var number) => number,
        _ => throw Wrong(key, "a whole number that fits 32 bits"),
    };

    public bool Flag(string key) => OptionalFlag(key) ?? throw Missing(key);

    public bool? OptionalFlag(string key) => _body.Optional(key) switch
    {
        null => null,
        { Kind: JsonValueKind.True or JsonValueKind.False } value => value.Flag(),
        _ => throw Wrong(key, "true or false"),
    };

    private static FormatException Missing(string key) => new($"The key \"{key}\" is missing.");

    private static FormatException Wrong(string key, string wanted) => new($"The value of \"{key}\" is not {wanted}.");
}
