using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's answer to a signed request.</summary>
/// <param name="Error">Why it was refused whole; null if it was taken.</param>
/// <param name="Response">What came of it, if it was taken.</param>
internal sealed record ActionReply(string? Error, JsonElement Response)
{
    /// <summary>What errors call a signed request.</summary>
    public const string Subject = "exchange";

    /// <summary>Whether this is the answer to an action that has no result, such as a noop that ran.</summary>
    public bool IsPlainSuccess => Response.Field("type").Text() == "default";

    /// <summary>The error, if that is the only status. It may be of one item, or of a batch that failed validation.</summary>
    public string? LoneError =>
        Response.Field("data").Field("statuses") is { ValueKind: JsonValueKind.Array } statuses && statuses.GetArrayLength() == 1
            ? statuses[0].Field("error").Text()
            : null;

    /// <summary>The one status of an action about a TWAP.</summary>
    public JsonElement TwapStatus => Response.Field("data").Field("status");

    /// <exception cref="JsonException">The answer says neither that the request was taken nor that it was refused.</exception>
    public static ActionReply Read(JsonElement body)
    {
        var response = body.Field("response");
        return body.Field("status").Text() switch
        {
            "ok" when response.ValueKind == JsonValueKind.Object => new ActionReply(null, response),
            "err" when response.Text() is { Length: > 0 } error => new ActionReply(error, default),
            _ => throw new JsonException("It is neither an acceptance nor a refusal."),
        };
    }

    /// <exception cref="HttpRequestException">The translation failed, so the reply says nothing.</exception>
    public T Translate<T>(Func<ActionReply, T> translate) => new Answer(Subject, Response).Read(_ => translate(this));

    /// <summary>One status for each item of a batch. A batch that fails validation gets a single error, which holds for all.</summary>
    /// <exception cref="JsonException">The statuses cannot be matched to the items.</exception>
    public JsonElement[] Statuses(int count)
    {
        JsonElement[] statuses = [.. Response.Field("data").Field("statuses").Rows()];
        if (LoneError is not null)
        {
            return [.. Enumerable.Repeat(statuses[0], count)];
        }

        return statuses.Length == count ? statuses : throw new JsonException($"It has {statuses.Length} statuses for {count} items.");
    }

    /// <summary>The error of each item of a batch, or null where it has none. A refusal of the whole holds for all.</summary>
    /// <exception cref="JsonException">The statuses cannot be matched to the items.</exception>
    public string?[] Errors(int count) => Error is null ? Array.ConvertAll(Statuses(count), status => status.Field("error").Text()) : [.. Enumerable.Repeat(Error, count)];
}
