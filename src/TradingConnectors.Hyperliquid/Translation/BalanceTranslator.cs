using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The account on one dex, at a time in Unix milliseconds.</summary>
internal sealed record DexState(long Time, decimal Equity, decimal Available, IReadOnlyList<Position> Positions)
{
    public bool IsEmpty => Equity == 0 && Positions.Count == 0;
}

/// <summary>Translates balances and positions. What cannot be read throws.</summary>
internal static class BalanceTranslator
{
    /// <summary>Translates a clearinghouse state. Its older shape has no time, and is given the exchange's estimated one.</summary>
    public static DexState Dex(JsonElement state, long now, long present)
    {
        var account = state.Read(WireJson.Default.WireAccount);
        var positions = account.AssetPositions
            .Select(entry => entry.Position)
            .Where(position => position.Szi != 0)
            .Select(position => new Position { TradingPair = MarketNames.PerpetualPair(position.Coin), Amount = position.Szi, EntryPrice = position.EntryPx ?? 0 });
        var (equity, marginUsed) = account.MarginSummary;
        var time = Plausible.Time(account.Time ?? now, present).ToUnixTimeMilliseconds();
        return new DexState(time, equity, account.Withdrawable ?? Math.Max(0, equity - marginUsed), [.. positions]);
    }

    /// <summary>Translates the spot tokens. A row without a token's number is none: it is a share of an outcome market.</summary>
    public static List<Balance> Spot(JsonElement state, Gaps gaps) => gaps.ReadRows(state.Field("balances"), (row, _) =>
        row.Field("coin").Text() is ['+', ..] || (row.ValueKind == JsonValueKind.Object && row.Field("token").ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
            ? null
            : Token(row.Read(WireJson.Default.WireSpotBalance)));

    private static Balance Token(WireSpotBalance token) => new() { Asset = token.Coin, Total = token.Total, Available = Math.Max(0, token.Total - token.Hold) };
}
