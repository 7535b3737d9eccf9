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
    private readonly VenueFeed _feed;
    private readonly ILogger _logger;
    private readonly RestClient _rest;
    private readonly ExchangeClock _clock;
    private readonly SupervisedSocket _socket;
    private readonly StreamHealth _health;
    private readonly ExternalOrderLookUps _externalOrders;
    private readonly AccountParts _account;
    private readonly AccountSetup _setup;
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
        var briefWait = settings.RequestLifetime / 10;
        _settings = settings;
        _feed = feed;
        _logger = feed.LoggerFactory.CreateLogger<HyperliquidVenue>();
        _rest = new RestClient(settings.Url, limiter) { Patience = attempts };
        _clock = new ExchangeClock(_rest, time, _logger) { LongestWait = briefWait };

        // The connector concludes nothing from what these lists lack: it looks a missing order up, and compares positions.
        var gaps = Gaps.LoggedTo(_logger, new Outages(time, _logger));
        var topics = new TopicWatch(settings.Socket, Socket, _logger);
        Markets = new MarketDirectory(_rest, new DexDirectory(_rest, settings.BuilderDexes), new MarketNames(), gaps) { Changed = feed.MarketsChanged };
        var holdings = new Holdings(Markets, time);
        var twaps = new TwapQueries(_rest, Markets, new RunningTwaps(topics, user), _clock, user);
        var account = _account = new AccountParts(user, Cloid.NewPrefix(), Markets, holdings, new AccountLimits(_rest, holdings, user, time, gaps), new TriggerIds(), twaps);
        var orders = new OrderQueries(_rest, Markets, account.Triggers, _clock, user);
        var fills = new FillQueries(_rest, Markets, account.Triggers, _clock, user, _logger);
        var watch = new AccountFeedWatch(settings.Socket.SilenceTimeout, time);
        _balances = new BalanceQueries(_rest, holdings, _clock, user, gaps);
        var survey = new DexSurvey(Markets.Dexes, _balances, orders, time);
        _setup = new AccountSetup(Markets, account.Limits, account.NewHoldings, new AddressCheck(_rest, settings, _logger), _balances, survey, _clock, gaps);
        Account = new AccountReader(orders, fills, twaps, Markets.Dexes, survey, watch, gaps);

        var posts = new SocketPosts(Socket, limiter, time);
        var sender = new ActionSender(settings, _rest, settings.SendsOverWebSocket ? posts : null, limiter, account.Limits, _clock);
        var services = new OrderServices(sender, orders, fills, _clock, time, _logger);
        var turns = new TwapTurns();
        Orders = new OrderGateway(services, account, watch, turns);
        Restored = new RestoredRequests(services, account, turns);
        Margin = new MarginControls(_rest, Markets, new SingleAction(sender, attempts, time), attempts, user);
        Collateral = new CollateralQueries(_rest, Markets.Names, account.Holdings, user);
        Cancels = new CancelGateway(sender, Markets, account.Triggers, _clock);
        _deadMan = settings.CancelAllAfter is { } delay ? new DeadManSwitch(delay, sender, _clock, time, _logger) : null;

        var streamDelay = new StreamDelay(_clock);
        var marketFrames = new MarketFrames(feed, Markets.Names, topics, streamDelay, _clock, _logger);
        MarketData = new MarketFeeds(_rest, Markets.Names, topics, marketFrames, _clock, settings.MaxRateLimitWait);
        Marks = new MarkQueries(_rest, Markets.Names, _clock, new Attempts(briefWait, time), user);
        _externalOrders = new ExternalOrderLookUps(orders, attempts, feed, time);
        _health = new StreamHealth(feed, topics, watch, Socket, _clock);
        Protocol = new StreamProtocol(new AccountFrames(feed, account, _externalOrders, watch, streamDelay, _clock, _logger), marketFrames, posts, _health, _logger);
        _socket = new SupervisedSocket(settings.Socket, Protocol, _logger);
    }

    public MarketDirectory Markets { get; }

    public MarketFeeds MarketData { get; }

    public MarkQueries Marks { get; }

    public AccountReader Account { get; }

    public OrderGateway Orders { get; }

    public CancelGateway Cancels { get; }

    public RestoredRequests Restored { get; }

    public MarginControls Margin { get; }

    public CollateralQueries Collateral { get; }

    public StreamProtocol Protocol { get; }

    public DateTimeOffset ExchangeTime => DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(_clock.Now, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()));

    /// <summary>Why the stream last failed, as a clause; null if it never has.</summary>
    public string? LastStreamError => (_socket.LastError, Protocol.LastError) switch
    {
        ({ } cause, { } words) when !cause.Contains(words, StringComparison.Ordinal) => $"{cause} (its last error message: {words})",
        var (cause, words) => cause ?? words,
    };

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
        if (_isSetUp)
        {
            return await _setup.ReloadAsync(cancellationToken).ConfigureAwait(false);
        }

        var rules = await _setup.StartAsync(cancellationToken).ConfigureAwait(false);
        await (_deadMan?.ArmAsync(cancellationToken) ?? Task.CompletedTask).ConfigureAwait(false);

        // These feeds begin with a snapshot, whose spot coins have names only now.
        Array.ForEach(Subscriptions.Optional(_settings.User), _health.Topics.Keep);
        _health.Restart();
        _background = Task.WhenAll(
            _health.RunAsync(_settings.TimeProvider, _stop.Token),
            _externalOrders.RunAsync(_stop.Token),
            _setup.KeepAsync(_settings.TimeProvider, onFault: _feed.MessageMissed, _stop.Token));
        _isSetUp = true;
        return rules;
    }

    public async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken)
    {
        _setup.RequireNoFault();

        // The connector reads the account at start and then at intervals, which suits the clock too.
        await _clock.RefreshAsync(cancellationToken).ConfigureAwait(false);
        await Markets.LearnDexesAsync(cancellationToken).ConfigureAwait(false);
        var dexes = Markets.Dexes.Followed;
        var report = await _balances.ReadAsync(dexes, cancellationToken).ConfigureAwait(false);
        foreach (var dex in dexes)
        {
            _health.Topics.Keep(Subscriptions.Balances(_settings.User, dex));
        }

        foreach (var position in report.Positions)
        {
            _account.NewHoldings.Note(position.TradingPair);
        }

        return _account.Limits.AddTo(report);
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
