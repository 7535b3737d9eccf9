using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A request's parameters, from its path or its query. A bad one throws <see cref="RestException"/>, and an unknown one is ignored.</summary>
internal sealed class RestQuery(HttpRequest request)
{
    public const int MaxRows = 1_000;

    private static readonly string[] IsoFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd"];

    public string? Text(string name) => request.RouteValues[name] as string ?? request.Query[name];

    public string? OneOf(string name, params string[] words) =>
        Text(name) is var text && (text is null || words.Contains(text)) ? text : throw RestException.Invalid(name, $"one of {string.Join(", ", words)}");

    /// <summary>A comma-separated choice among these words, which is all of them if the parameter is absent.</summary>
    public string[] SomeOf(string name, params string[] words) =>
        (Text(name)?.Split(',') ?? words) is var chosen && chosen.All(words.Contains) ? chosen : throw RestException.Invalid(name, $"one of {string.Join(", ", words)}");

    public bool? Flag(string name) => OneOf(name, "true", "false") is { } word ? word == "true" : null;

    public long? Number(string name, long lowest = 0, long highest = long.MaxValue) => Text(name) switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= lowest && number <= highest => number,
        _ => throw RestException.Invalid(name, highest == long.MaxValue ? $"an integer of at least {lowest}" : $"an integer from {lowest} to {highest}"),
    };

    /// <summary>In Unix milliseconds.</summary>
    public long? Time(string name) => Text(name) switch
    {
        null => null,
        var text when DateTimeOffset.TryParseExact(text, IsoFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) => time.ToUnixTimeMilliseconds(),
        _ => throw RestException.Invalid(name, "a valid ISO 8601 date"),
    };

    public int Limit() => (int)(Number("limit", 1, MaxRows) ?? MaxRows);

    public string Address() => Text("address") is { } address && Addresses.IsValid(address) ? address : throw RestException.Invalid("address", "a valid dydx address");

    public SubaccountId Subaccount() =>
        new(Address(), (uint)(Number("subaccountNumber", 0, ChainLimits.MaxSubaccountNumber) ?? throw RestException.Invalid("subaccountNumber", "given")));

    /// <summary>The test that the parameters <c>{prefix}BeforeOrAt</c> and <c>{prefix}BeforeOrAtHeight</c> set for a row's block.</summary>
    public Func<Block, bool> BeforeOrAt(string prefix)
    {
        var time = Time($"{prefix}BeforeOrAt") ?? long.MaxValue;
        var height = Number($"{prefix}BeforeOrAtHeight") ?? long.MaxValue;
        return block => block.Time <= time && block.Height <= height;
    }

    /// <summary>The newest rows, unless a page is asked for: then the order turns round, and the oldest come first.</summary>
    public JsonObject PageOfHistory<T>(string name, IEnumerable<T> oldestFirst, Func<T, JsonNode> shape) =>
        Page(name, Text("page") is null ? oldestFirst.Reverse() : oldestFirst, shape);

    public JsonObject Page<T>(string name, IEnumerable<T> rows, Func<T, JsonNode> shape)
    {
        var limit = Limit();
        if (Number("page", 1, int.MaxValue / MaxRows) is not { } page)
        {
            return new() { [name] = rows.Take(limit).ToJsonArray(shape) };
        }

        var all = rows.ToList();
        var offset = (int)(page - 1) * limit;
        return new() { [name] = all.Skip(offset).Take(limit).ToJsonArray(shape), ["pageSize"] = limit, ["totalResults"] = all.Count, ["offset"] = offset };
    }
}
