using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The parts of a session that read and trade an account, put together.</summary>
internal sealed class AccountSession
{
    private readonly ExchangeLink _link;
    private readonly AccountParts _parts;
    private readonly BalanceQueries _balances;

    public AccountSession(VenueSettings settings, ExchangeLink link, VenueFeed feed, ILogger logger)
    {
        var (time, user) = (settings.TimeProvider, settings.User);
        var (rest, markets, clock, gaps) = (link.Rest, link.Markets, link.Clock, link.Gaps);
        _link = link;

        var holdings = new Holdings(markets, time);
        var twaps = new TwapQueries(rest, markets, new RunningTwaps(link.Topics, user), clock, user);
        var parts = _parts = new AccountParts(user, Cloid.NewPrefix(), markets, holdings, new AccountLimits(rest, holdings, user, time, gaps), new TriggerIds(), twaps);
        var orders = new OrderQueries(rest, markets, parts.Triggers, clock, user);
        var fills = new FillQueries(rest, markets, parts.Triggers, clock, user, logger);
        Watch = new AccountFeedWatch(settings.Socket.SilenceTimeout, time);
        _balances = new BalanceQueries(rest, holdings, clock, user, gaps);
        var survey = new DexSurvey(markets.Dexes, _balances, orders, time);
        Setup = new AccountSetup(parts.Limits, parts.NewHoldings, new AddressCheck(rest, settings, logger), _balances, survey, gaps);
        Reader = new AccountReader(orders, fills, twaps, markets.Dexes, survey, Watch, gaps);
        Summaries = new SummaryQueries(rest, markets, holdings, clock, link.Attempts, user);
        Collateral = new CollateralQueries(rest, markets.Names, holdings, user);
        Marks = new MarkQueries(rest, markets.Names, clock, new Attempts(link.BriefWait, time), user);
        ExternalOrders = new ExternalOrderLookUps(orders, link.Attempts, feed, time);
        Frames = new AccountFrames(feed, parts, ExternalOrders, Watch, link.Delay, clock, logger);

        var sender = new ActionSender(settings, rest, settings.SendsOverWebSocket ? link.Posts : null, link.Limiter, parts.Limits, clock);
        var services = new OrderServices(sender, orders, fills, clock, time, logger);
        var turns = new TwapTurns();
        Orders = new OrderGateway(services, parts, Watch, turns);
        Restored = new RestoredRequests(services, parts, turns);
        Margin = new MarginControls(rest, markets, new SingleAction(sender, link.Attempts, time), link.Attempts, user);
        Cancels = new CancelGateway(sender, markets, parts.Triggers, clock);
        DeadMan = settings.CancelAllAfter is { } delay && feed.IsForTrading ? new DeadManSwitch(delay, sender, clock, time, logger) : null;
    }

    public AccountSetup Setup { get; }

    public AccountReader Reader { get; }

    public SummaryQueries Summaries { get; }

    public CollateralQueries Collateral { get; }

    public MarkQueries Marks { get; }

    public AccountFeedWatch Watch { get; }

    public ExternalOrderLookUps ExternalOrders { get; }

    public AccountFrames Frames { get; }

    public OrderGateway Orders { get; }

    public CancelGateway Cancels { get; }

    public RestoredRequests Restored { get; }

    public MarginControls Margin { get; }

    public DeadManSwitch? DeadMan { get; }

    /// <summary>Reads the balances and positions on every followed dex, and has them streamed from then on.</summary>
    public async Task<AccountReport> ReadAsync(CancellationToken cancellationToken)
    {
        await _link.Markets.LearnDexesAsync(cancellationToken).ConfigureAwait(false);
        var dexes = _link.Markets.Dexes.Followed;
        var report = await _balances.ReadAsync(dexes, cancellationToken).ConfigureAwait(false);
        foreach (var dex in dexes)
        {
            _link.Topics.Keep(Subscriptions.Balances(_parts.User, dex));
        }

        foreach (var position in report.Positions)
        {
            _parts.NewHoldings.Note(position.TradingPair);
        }

        return _parts.Limits.AddTo(report);
    }
}
