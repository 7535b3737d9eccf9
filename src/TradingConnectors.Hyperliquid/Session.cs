using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The parts of a venue that has been given its connector's feed, put together.</summary>
internal sealed class Session : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly VenueSettings _settings;
    private readonly VenueFeed _feed;
    private readonly ILogger _logger;
    private readonly ExchangeLink _link;
    private readonly SupervisedSocket _socket;
    private readonly StreamHealth _health;
    private readonly SessionSetup _setup;
    private Task _background = Task.CompletedTask;
    private volatile bool _isSetUp;
    private bool _isClosed;

    public Session(VenueSettings settings, VenueFeed feed)
    {
        _settings = settings;
        _feed = feed;
        _logger = feed.LoggerFactory.CreateLogger<HyperliquidVenue>();
        var link = _link = new ExchangeLink(settings, feed, Socket, _logger);
        Account = settings.Access == AccountAccess.MarketDataOnly ? null : new AccountSession(settings, link, feed, _logger);
        _setup = new SessionSetup(Markets, Account?.Setup, link.Clock, link.Gaps);

        var marketFrames = new MarketFrames(feed, Markets.Names, link.Topics, link.Delay, link.Clock, _logger);
        MarketData = new MarketFeeds(link.Rest, Markets.Names, link.Topics, marketFrames, link.Clock, settings.MaxRateLimitWait);
        Candles = new CandleFeeds(feed, link.Topics, link.Clock, _logger);
        History = new MarketHistory(link.Rest, link.Clock);
        Prices = new PriceQueries(link.Rest, Markets, link.Clock, link.Gaps);
        Fees = new FeeQueries(link.Rest, Markets, Account is null ? null : settings.User, settings.TimeProvider);

        _health = new StreamHealth(feed, link.Topics, Account?.Watch, Socket, link.Clock);
        Protocol = new StreamProtocol(Account?.Frames, marketFrames, Candles, link.Posts, _health, _logger);
        _socket = new SupervisedSocket(settings.Socket, Protocol, _logger);
    }

    public MarketDirectory Markets => _link.Markets;

    public MarketFeeds MarketData { get; }

    public CandleFeeds Candles { get; }

    public MarketHistory History { get; }

    public PriceQueries Prices { get; }

    public FeeQueries Fees { get; }

    /// <summary>Null if the venue serves only market data.</summary>
    public AccountSession? Account { get; }

    public StreamProtocol Protocol { get; }

    public DateTimeOffset ExchangeTime => DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(_link.Clock.Now, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()));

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
        await _socket.StartAsync(Account is null ? Subscriptions.WithoutAccount : Subscriptions.Essential(_settings.User), cancellationToken).ConfigureAwait(false);
        if (_settings.Access == AccountAccess.Trading)
        {
            _logger.Connected(_settings.Network, _settings.Url.Authority, _settings.User, _settings.Key.EthereumAddress);
        }
        else
        {
            _logger.ConnectedToWatch(_settings.Network, _settings.Url.Authority, Account is null ? "its markets" : _settings.User);
        }
    }

    /// <summary>Reads the rules. The first read also sets the account up, because the connector gives a read more attempts than a connection.</summary>
    public async Task<IReadOnlyList<TradingRule>> LoadAsync(CancellationToken cancellationToken)
    {
        if (_isSetUp)
        {
            return await _setup.ReloadAsync(cancellationToken).ConfigureAwait(false);
        }

        var rules = await _setup.StartAsync(cancellationToken).ConfigureAwait(false);
        if (Account?.DeadMan is { } deadMan)
        {
            await deadMan.ArmAsync(cancellationToken).ConfigureAwait(false);
        }

        if (Account is not null)
        {
            // These feeds begin with a snapshot, whose spot coins have names only now.
            Array.ForEach(Subscriptions.Optional(_settings.User), _link.Topics.Keep);
        }

        _health.Restart();
        _background = Task.WhenAll(
            _health.RunAsync(_settings.TimeProvider, _stop.Token),
            Account?.ExternalOrders.RunAsync(_stop.Token) ?? Task.CompletedTask,
            _setup.KeepAsync(_settings.TimeProvider, onFault: _feed.MessageMissed, _stop.Token));
        _isSetUp = true;
        return rules;
    }

    public async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken)
    {
        _setup.RequireNoFault();

        // The connector reads the account at start and then at intervals, which suits the clock too.
        await _link.Clock.RefreshAsync(cancellationToken).ConfigureAwait(false);
        return Account is null
            ? new AccountReport { Timestamp = ExchangeTime, Balances = [], Positions = [] }
            : await Account.ReadAsync(cancellationToken).ConfigureAwait(false);
    }

    public void NoteCleanStop() => Account?.DeadMan?.NoteCleanStop();

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isClosed, true))
        {
            return;
        }

        await _stop.CancelAsync().ConfigureAwait(false);
        await _background.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Account?.DeadMan is { } deadMan)
        {
            await deadMan.DisposeAsync().ConfigureAwait(false);
        }

        await _socket.DisposeAsync().ConfigureAwait(false);
        _link.Rest.Dispose();
        _stop.Dispose();
    }

    // The socket is made from the parts that read it, so those that also write to it find it through this.
    private SupervisedSocket Socket() => _socket;
}
