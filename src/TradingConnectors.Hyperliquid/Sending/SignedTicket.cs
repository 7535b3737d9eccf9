using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The ticket of an order that was signed, with all that resolving its outcome needs once its request is gone.</summary>
internal sealed class SignedTicket : OrderTicket
{
    public required RequestWindow Window { get; init; }

    /// <summary>For a TWAP, the highest id that was known before it was signed.</summary>
    public ulong? NewestTwapBefore { get; init; }

    public static SignedTicket Restore(string wireId, string saved)
    {
        var kept = JsonSerializer.Deserialize(saved, WireJson.Default.SavedRequest) ?? throw new JsonException("A ticket is empty.");
        return new() { WireId = wireId, Window = new(kept.Signer, kept.Nonce, kept.SignedAt, kept.ExpiresAfter), NewestTwapBefore = kept.NewestTwapBefore };
    }

    protected override string Save() =>
        JsonSerializer.Serialize(new SavedRequest(Window.Signer, Window.Nonce, Window.SignedAt, Window.ExpiresAfter, NewestTwapBefore), WireJson.Default.SavedRequest);
}

/// <summary>The names of these members are a part of the journal's format.</summary>
internal sealed record SavedRequest(string Signer, long Nonce, long SignedAt, long ExpiresAfter, ulong? NewestTwapBefore = null);
