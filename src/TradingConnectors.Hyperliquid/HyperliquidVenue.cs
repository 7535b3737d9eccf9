using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>One account's perpetuals on Hyperliquid. Give it to a connector, which then owns it. It adds no builder fee and no referral.</summary>
public sealed class HyperliquidVenue : Venue
{
    private readonly VenueSettings _settings;
    private readonly RestClient _rest;
    private readonly InfoClient _info;
    private Connection? _connection;

    /// <summary>Checks the options. Nothing is contacted until the connector starts.</summary>
    /// <exception cref="ArgumentException">An option is missing or wrong. The message names it and does not quote it.</exception>
    public HyperliquidVenue(HyperliquidOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _settings = new VenueSettings(options);
        _rest = new RestClient(_settings.Url);
        _info = new InfoClient(_rest, _settings.User);
    }

    /// <inheritdoc/>
    public override string Name => "hyperliquid";

    /// <inheritdoc/>
    protected override TimeProvider TimeProvider => _settings.TimeProvider;

    /// <summary>The longest batch that still has the lowest weight in the exchange's limit for an IP address.</summary>
    protected override int MaxBatchSize => 39;

    private Connection Connected => _connection ?? throw new InvalidOperationException("The venue has not been connected.");

    /// <inheritdoc/>
    protected override async Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        var logger = feed.LoggerFactory.CreateLogger<HyperliquidVenue>();
        var clock = new ExchangeClock(_info, TimeProvider, logger);
        var socket = new SupervisedSocket(_settings.Socket, new StreamProtocol(feed, _settings.User, () => clock.Now, logger), logger);

        // The connector concludes nothing from what these lists lack: it looks a missing order up, and compares positions.
        var gaps = Gaps.LoggedTo(logger);
        var markets = new MarketDirectory(_info, gaps);
        var fills = new FillHistory(_rest, _settings.User, logger);
        _connection = new Connection(socket, clock, new OrderGateway(_settings, _rest, _info, fills, markets, clock, logger), markets, fills, gaps);

        await socket.StartAsync(Subscriptions.Essential(_settings.User), [Subscriptions.Balances(_settings.User)], cancellationToken).ConfigureAwait(false);
        logger.Connected(_settings.Network, _settings.Url.Authority, _settings.User, _settings.Key.EthereumAddress);
    }

    /// <inheritdoc/>
    protected override async ValueTask CloseAsync()
    {
        if (_connection is { } connection)
        {
            await connection.Socket.DisposeAsync().ConfigureAwait(false);
        }

        _rest.Dispose();
    }

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        Connected.Markets.LoadAsync(cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Socket.SubscribeAsync(Subscriptions.Book(tradingPair), cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        _info.GetBookAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        Connected.Orders.PrepareAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Connected.Orders.CancelAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        _info.GetOrderAsync(order, cancellationToken);

    /// <inheritdoc/>
    protected override async Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        await _info.GetOpenOrdersAsync(Connected.Gaps, cancellationToken).ConfigureAwait(false);

    /// <inheritdoc/>
    protected override async Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        await Connected.Fills.ReadAsync(since.ToUnixTimeMilliseconds(), Connected.Gaps, cancellationToken).ConfigureAwait(false);

    /// <inheritdoc/>
    protected override async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken)
    {
        // The connector reads the account at start and then at intervals, which suits the clock too.
        await Connected.Clock.RefreshAsync(cancellationToken).ConfigureAwait(false);
        return await _info.GetAccountAsync(Connected.Clock, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The parts that need the connector's feed.</summary>
    private sealed record Connection(SupervisedSocket Socket, ExchangeClock Clock, OrderGateway Orders, MarketDirectory Markets, FillHistory Fills, Gaps Gaps);
}
