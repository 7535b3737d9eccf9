using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>The account on a <see cref="SimulatedExchange"/>. Orders and cancels take their latency; every other call is answered at once.</summary>
internal class SimulatedVenue(SimulatedExchange exchange) : Venue
{
    private SimulatedConnection? _connection;

    public override string Name => exchange.Options.Name;

    protected internal override string AccountId => "simulated account";

    protected internal override string HistoryId => exchange.HistoryId;

    protected internal override TimeProvider TimeProvider => exchange.Clock;

    protected internal override IReadOnlyList<TimeSpan> CandleIntervals =>
        exchange.Run(() => exchange.Markets.All.SelectMany(market => market.Candles.Intervals).Distinct().Order().ToList());

    protected internal override int MaxBatchSize => Features.MaxBatchSize;

    protected internal override bool ExpiresOrders => Features.ExpiresOrders;

    protected internal override bool ReplacesOrders => Features.ReplacesOrders;

    protected internal override bool AttachesExits => Features.AttachesExits;

    protected internal override bool IsSteppedByCaller => !exchange.RunsByItself || exchange.Clock != TimeProvider.System;

    protected SimulatedExchange Exchange => exchange;

    private ExchangeFeatures Features => exchange.Options.Features;

    private AccountReports Reports => exchange.Reports;

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => Do(() =>
    {
        Disconnect();
        _connection = new SimulatedConnection(feed);
        exchange.Connections.Add(_connection);
    });

    protected override ValueTask CloseAsync() => new(Do(Disconnect));

    protected internal override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<TradingRule>>(() => [.. exchange.Markets.All.Select(market => market.Rule)]);

    protected internal override string? ExplainMissingPair(string tradingPair)
    {
        const int MaxNamed = 10;
        var pairs = exchange.Run(() => exchange.Markets.All.Select(market => market.TradingPair).ToList());
        return $"The data has {string.Join(", ", pairs.Take(MaxNamed).DefaultIfEmpty("no market"))}{(pairs.Count > MaxNamed ? " and more" : "")}.";
    }

    protected internal override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => Do(() =>
    {
        if (_connection?.Books.Add(tradingPair) == true && ViewOf(tradingPair).GetOrderBook() is { } book)
        {
            _connection.Feed.Report(book);
        }
    });

    protected internal override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) => Do(() =>
    {
        if (_connection?.Prices.Add(tradingPair) == true && ViewOf(tradingPair).GetPrices() is { } prices)
        {
            _connection.Feed.Report(prices);
        }
    });

    protected internal override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) => Do(() => _connection?.Trades.Add(tradingPair));

    protected internal override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken) => Do(() =>
    {
        var track = exchange.Markets.Get(tradingPair).Candles.TrackOf(interval);
        if (_connection?.Candles.Add(track) == true)
        {
            new SimulatedCandleStream(track, _connection, exchange.Timeline).Start();
        }
    });

    protected internal override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Answer(() => exchange.Markets.Get(tradingPair).Candles.TrackOf(interval).Read(since, until, exchange.Timeline.Now));

    protected internal override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Answer(() => ViewOf(tradingPair).GetFundingRates(since, until));

    protected internal override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<MarketPrices>>(() => [.. exchange.Markets.All.Select(market => market.View.GetPrices()).OfType<MarketPrices>()]);

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Answer(() => ViewOf(tradingPair).GetOrderBook() ?? throw new InvalidOperationException($"the data of {tradingPair} has a gap, or has not begun."));

    protected internal override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => Answer(() => ViewOf(tradingPair).GetPrices());

    protected internal override Refusal? Check(OrderRequest request) => Features.Check(request);

    protected internal override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) => new(Answer<Submission>(() =>
    {
        List<SimulatedOrder> drafts = [];
        foreach (var order in orders)
        {
            // An entry with exits comes as a batch of its own, and is the first of it.
            drafts.Add(new SimulatedOrder(exchange.Orders.Index.NextId(), MarketOf(order), TermsOf(order)) { Entry = order.EntryId is null ? null : drafts[0] });
        }

        return new SimulatedSubmission(exchange, drafts);
    }));

    protected internal override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) => new(Answer<Submission>(() =>
    {
        var drafts = replacements.Select(each => new SimulatedOrder(exchange.Orders.Index.NextId(), MarketOf(each.Order), TermsOf(each.Order)) { Replaces = IdOf(each.Replaced) });
        return new SimulatedSubmission(exchange, [.. drafts]);
    }));

    protected internal override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<OrderReport>>(() => [.. orders.Select(sent => exchange.Orders.Resolve(FindOrRebuild(sent))).OfType<OrderReport>()]);

    protected internal override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        exchange.CancelAsync([.. orders.Select(IdOf)]);

    protected internal override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        Answer(() => exchange.Orders.Index.Find(IdOf(order))?.Reported);

    protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<OrderReport>>(() => [.. exchange.Orders.Index.Current.Select(order => order.Reported).OfType<OrderReport>()]);

    protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) => Answer(() => Reports.GetFills(since));

    protected internal override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) => Answer(() => Reports.GetFunding(since));

    protected internal override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) => Answer(() =>
    {
        var rule = exchange.Markets.Get(tradingPair).Rule;
        return new CollateralTerms
        {
            Asset = Reports.Ledger.PaymentAssetOf(rule),
            InitialMarginRate = rule.IsSpot ? 1 : exchange.Options.InitialMarginRate,
            FeeRate = exchange.Options.HighestFeeRateOf(rule),
        };
    });

    protected internal override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) => Answer(() => Reports.Ledger.Summarize(Reports.ReportedUpTo));

    protected internal override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Answer(() => exchange.Options.FeesOf(exchange.Markets.Get(tradingPair).Rule));

    protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) => Answer(() => Reports.Ledger.Report(Reports.ReportedUpTo));

    // The tag never goes to an exchange, and a market order has been given its limit by now.
    private static OrderRequest TermsOf(InFlightOrder order) => order.ToRequest() with { Price = order.Price, Tag = null, KeepOnStop = false };

    private static long IdOf(SentOrder sent) => long.Parse(sent.Ticket?.WireId ?? sent.Order.ExchangeOrderId.ToString()!, CultureInfo.InvariantCulture);

    private SimulatedOrder FindOrRebuild(SentOrder sent) => exchange.Orders.Index.Find(IdOf(sent)) ?? new SimulatedOrder(IdOf(sent), MarketOf(sent.Order), TermsOf(sent.Order));

    private SimulatedMarket MarketOf(InFlightOrder order) => exchange.Markets.Get(order.TradingPair);

    private MarketView ViewOf(string tradingPair) => exchange.Markets.Get(tradingPair).View;

    private void Disconnect()
    {
        if (_connection is not null)
        {
            exchange.Connections.Remove(_connection);
            _connection = null;
        }
    }

    private Task<T> Answer<T>(Func<T> call) => Task.FromResult(exchange.Run(call));

    private Task Do(Action call)
    {
        exchange.Run(call);
        return Task.CompletedTask;
    }
}
