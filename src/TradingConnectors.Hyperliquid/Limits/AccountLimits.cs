using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The limits that the exchange sets on one account, and the reading of what it says about them.</summary>
internal sealed class AccountLimits(RestClient rest, Holdings holdings, string user, TimeProvider time, Gaps gaps)
{
    // From this many on, the exchange refuses reduce-only and trigger orders, whatever the account's own limit.
    private const int OpenOrders = 1000;
    private const int MostOpenOrders = 5000;
    private const decimal VolumePerExtraOrder = 5_000_000;

    // A few more quotes are not worth the way out. An account that has earned many is taken to want them.
    private const int FewestExtraOrders = 100;

    private static readonly TimeSpan ShortestInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestInterval = TimeSpan.FromMinutes(10);

    private long _readAt;
    private volatile int _extraOrders;

    public AddressAllowance Actions { get; } = new(time);

    public DailyAllowance Daily { get; } = new(() => holdings.IsUnified, time);

    /// <summary>The report with the limit on open orders.</summary>
    public AccountReport AddTo(AccountReport report)
    {
        // A position's close is refused at the limit too, although it never rests, so it needs a slot of its own.
        var count = _extraOrders >= FewestExtraOrders ? OpenOrders + _extraOrders : OpenOrders - Math.Min(report.Positions.Count, 1);
        return report with { OpenOrderLimit = new OpenOrderLimit { Count = count } };
    }

    public Task ReadAsync(CancellationToken cancellationToken)
    {
        Volatile.Write(ref _readAt, time.GetTimestamp());
        var request = new InfoRequest("userRateLimit") { User = user };
        return gaps.TryAsync("the account's allowance of actions", request.Type, async () =>
        {
            var figures = await rest.QueryAsync(request, answer => answer.Read(WireJson.Default.WireRateLimit), cancellationToken).ConfigureAwait(false);
            Actions.Set(figures.NRequestsCap, figures.NRequestsCap - figures.NRequestsUsed + figures.NRequestsSurplus);
            _extraOrders = (int)Math.Clamp(figures.CumVlm / VolumePerExtraOrder, 0, MostOpenOrders - OpenOrders);
        });
    }

    /// <summary>Reads again if that is due, which is sooner once little is left or the exchange has refused an action for it.</summary>
    public Task RefreshAsync(CancellationToken cancellationToken) =>
        time.GetElapsedTime(Volatile.Read(ref _readAt)) >= (Actions.IsWorthReading ? ShortestInterval : LongestInterval) ? ReadAsync(cancellationToken) : Task.CompletedTask;
}
