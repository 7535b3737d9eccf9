using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The parts of a venue that has been given its connector's feed, put together.</summary>
internal sealed class Session : IAsyncDisposable
{
    // The extra second covers the time that a request takes to arrive and be counted.
    private static readonly TimeSpan LimitPeriod = TimeSpan.FromSeconds(61);

    private readonly CancellationTokenSource _stop = new();
    private readonly VenueSettings _settings;
    private readonly ILogger _logger;
    private readonly RestClient _rest;
    private readonly ExchangeClock _clock;
    private readonly SupervisedSocket _socket;
    private readonly StreamHealth _health;
    private readonly StrangerLookUps _strangers;
    private readonly AddressCheck _addresses;
    private readonly DexSurvey _survey;
    private readonly BalanceQueries _balances;
    private readonly DeadManSwitch? _deadMan;
    private Task _background = Task.CompletedTask;
    private volatile bool _isSetUp;
    private bool _isClosed;

    public Session(VenueSettings settings, VenueFeed feed)
    {
        var (time, user) = (settings.TimeProvider, settings.User);
        var limiter = settings.RequestWeightPerMinute is { } weight ? new RateLimiter(weight, LimitPeriod, time) { Waited = feed.RateLimitWaited } : null;
        var attempts = new Attempts(settings.RequestLifetime / 3, time);
        _settings = settings;
        _logger = feed.LoggerFactory.CreateLogger<HyperliquidVenue>();
        _rest = new RestClient(settings.Url, limiter);
        _clock = new ExchangeClock(_rest, time, _logger);

        // The connector concludes nothing from what these lists lack: it looks a missing order up, and compares positions.
        var gaps = Gaps.LoggedTo(_logger);
        Markets = new MarketDirectory(_rest, new DexDirectory(_rest, settings.BuilderDexes), new MarketNames(), gaps);
        var account = new AccountParts(user, Cloid.NewPrefix(), Markets, new Holdings(Markets), new TriggerIds(), new TwapQueries(_rest, Markets, user));
        var orders = new OrderQueries(_rest, Markets, account.Triggers, _clock, user);
        var fills = new FillQueries(_rest, Markets, account.Triggers, _clock, user, _logger);
        var watch = new AccountFeedWatch(settings.Socket.SilenceTimeout, time);
        _addresses = new AddressCheck(_rest, settings, _logger);
        _balances = new BalanceQueries(_rest, account.Holdings, _clock, user, gaps);
        _survey = new DexSurvey(Markets.Dexes, _balances, orders, time, _logger);
        Account = new AccountReader(orders, fills, account.Twaps, Markets.Dexes, _survey, watch, gaps);

        var posts = new SocketPosts(Socket, limiter, time);
        var sender = new ActionSender(settings, _rest, settings.SendsOverWebSocket ? posts : null, limiter, _clock);
        var services = new OrderServices(sender, orders, fills, _clock, time, _logger);
        var turns = new TwapTurns();
        Orders = new OrderGateway(services, account, watch, turns);
        Restored = new RestoredRequests(services, account, turns);
        Margin = new MarginControls(_rest, Markets, new SingleAction(sender, attempts, time), attempts, user);
        Collateral = new CollateralQueries(_rest, Markets.Names, account.Holdings, user);
        Cancels = new CancelGateway(sender, Markets, account.Triggers, _clock);
        _deadMan = settings.CancelAllAfter is { } delay ? new DeadManSwitch(delay, sender, _clock, time, _logger) : null;

        var topics = new TopicWatch(settings.Socket, Socket, feed, _logger);
        var marketFrames = new MarketFrames(feed, Markets.Names, topics, _clock, _logger);
        MarketData = new MarketFeeds(_rest, Markets.Names, topics, marketFrames, _clock, settings.MaxRateLimitWait);
        _strangers = new StrangerLookUps(orders, attempts, feed, time);
        _health = new StreamHealth(feed, topics, watch, Socket, _clock);
        Protocol = new StreamProtocol(new AccountFrames(feed, account, _strangers, watch, _clock, _logger), marketFrames, posts, _health, _logger);
        _socket = new SupervisedSocket(settings.Socket, Protocol, _logger);
    }

    public MarketDirectory Markets { get; }

    public MarketFeeds MarketData { get; }

    public AccountReader Account { get; }

    public OrderGateway Orders { get; }

    public CancelGateway Cancels { get; }

    public RestoredRequests Restored { get; }

    public MarginControls Margin { get; }

    public CollateralQueries Collateral { get; }

    public StreamProtocol Protocol { get; }

    /// <summary>Whether the account has been checked and its markets are known, and the session has not been closed since.</summary>
    public bool IsRunning => _isSetUp && !Volatile.Read(ref _isClosed);

    public async Task ConnectAsync(CancellationToken cancellationToken)
    {
        await _socket.StartAsync(Subscriptions.Essential(_settings.User), cancellationToken).ConfigureAwait(false);
        _logger.Connected(_settings.Network, _settings.Url.Authority, _settings.User, _settings.Key.EthereumAddress);
    }

    /// <summary>Reads the rules. The first read also sets the account up, because the connector gives a read more attempts than a connection.</summary>
    public async Task<IReadOnlyList<TradingRule>> LoadAsync(CancellationToken cancellationToken)
    {
        await (_isSetUp ? Task.CompletedTask : _addresses.RunAsync(cancellationToken)).ConfigureAwait(false);
        await Task.WhenAll(_balances.ReadModeAsync(cancellationToken), Markets.Dexes.LoadAsync(cancellationToken)).ConfigureAwait(false);
        if (_isSetUp)
        {
            return await Markets.LoadAsync(cancellationToken).ConfigureAwait(false);
        }

        Markets.Dexes.FollowConfigured();
        await Task.WhenAll(_survey.FindFundsAsync(cancellationToken), _clock.ResolveDoubtAsync(cancellationToken)).ConfigureAwait(false);
        var rules = await Markets.LoadAsync(cancellationToken).ConfigureAwait(false);
        await (_deadMan?.ArmAsync(cancellationToken) ?? Task.CompletedTask).ConfigureAwait(false);

        // These feeds begin with a snapshot, whose spot coins have names only now.
        Array.ForEach(Subscriptions.Optional(_settings.User), _health.Topics.Keep);
        _health.Restart();
        _background = Task.WhenAll(_health.RunAsync(_settings.TimeProvider, _stop.Token), _strangers.RunAsync(_stop.Token));
        _isSetUp = true;
        return rules;
    }

    public async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken)
    {
        // The connector reads the account at start and then at intervals, which suits the clock too.
        await _clock.RefreshAsync(cancellationToken).ConfigureAwait(false);
        await Markets.LearnDexesAsync(cancellationToken).ConfigureAwait(false);
        var dexes = Markets.Dexes.Followed;
        var report = await _balances.ReadAsync(dexes, cancellationToken).ConfigureAwait(false);
        foreach (var dex in dexes)
        {
            _health.Topics.Keep(Subscriptions.Balances(_settings.User, dex));
        }

        return report;
    }

    public void NoteCleanStop() => _deadMan?.NoteCleanStop();

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isClosed, true))
        {
            return;
        }

        await _stop.CancelAsync().ConfigureAwait(false);
        await _background.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_deadMan is not null)
        {
            await _deadMan.DisposeAsync().ConfigureAwait(false);
        }

        await _socket.DisposeAsync().ConfigureAwait(false);
        _rest.Dispose();
        _stop.Dispose();
    }

    // The socket is made from the parts that read it, so those that also write to it find it through this.
    private SupervisedSocket Socket() => _socket;
}
