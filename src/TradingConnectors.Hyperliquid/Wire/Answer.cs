using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The JSON that the exchange gave for a request. A failure to read it is an <see cref="HttpRequestException"/> of one sentence.</summary>
internal readonly record struct Answer(string Subject, JsonElement Root)
{
    public static Answer Parse(string subject, byte[] body) => new(subject, new Answer(subject, default).Read(_ => JsonElement.Parse(JsonText.Mend(body).Span)));

    public T Read<T>(Func<JsonElement, T> translate)
    {
        try
        {
            return translate(Root);
        }
        catch (Exception exception)
        {
            throw new HttpRequestException($"Hyperliquid's answer to the {Subject} request could not be read: {Causes.Quote(exception.Message)}", exception);
        }
    }
}
