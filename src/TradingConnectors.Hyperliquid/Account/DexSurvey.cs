namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Looks for the account on the dexes that it is not followed on. Whatever it does there shows on the stream and in its fills,
/// so this is for what was there before the start, and for an order placed while the stream was down.
/// </summary>
internal sealed class DexSurvey(DexDirectory dexes, BalanceQueries balances, OrderQueries orders, TimeProvider time)
{
    private const int MaxAtStart = 20;
    private static readonly TimeSpan Spacing = TimeSpan.FromSeconds(20);

    private long? _lastAt;
    private string? _last;

    /// <summary>Follows the dexes that hold funds or positions. That costs a tenth of asking for their orders.</summary>
    public Task FindFundsAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(dexes.Others.Take(MaxAtStart).Select(dex => FindFundsAsync(dex, cancellationToken)));

    /// <summary>Looks at one more dex, if one is due. Listing its orders follows it if it has any.</summary>
    public async Task StepAsync(Gaps gaps, CancellationToken cancellationToken)
    {
        var others = dexes.Others.Order(StringComparer.Ordinal).ToList();
        if (others.Count == 0 || (_lastAt is { } lastAt && time.GetElapsedTime(lastAt) < Spacing))
        {
            return;
        }

        var dex = _last = others.Find(other => string.CompareOrdinal(other, _last) > 0) ?? others[0];
        _lastAt = time.GetTimestamp();
        await Task.WhenAll(FindFundsAsync(dex, cancellationToken), orders.ListAsync([dex], gaps, cancellationToken)).ConfigureAwait(false);
    }

    private async Task FindFundsAsync(string dex, CancellationToken cancellationToken)
    {
        if (await balances.ReadDexAsync(dex, cancellationToken).ConfigureAwait(false) is { IsEmpty: false })
        {
            dexes.Follow(dex);
        }
    }
}
