using TradingConnectors.State;

namespace TradingConnectors.Backtesting;

/// <summary>Makes the report of a backtest as it runs, in bounded memory. Create it when trading begins, and call it on the run's thread.</summary>
internal sealed class BacktestRecorder
{
    private static readonly TimeSpan[] BookHorizons = [TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(10), TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(5)];
    private static readonly int[] CandleHorizons = [1, 2, 5, 20];

    private readonly string _title;
    private readonly RecordedVenue[] _venues;
    private readonly (MarketView View, MarketTrack Track)[] _markets;
    private readonly RunTrack _run;

    // A connector's own ledger values a position only while the strategy watches its prices. These get the same fills, and every mark.
    private readonly Dictionary<string, ProfitLedger> _ledgers;

    public BacktestRecorder(string title, DateTimeOffset start, IReadOnlyList<RecordedVenue> venues)
    {
        _title = title;
        _venues = [.. venues];
        _ledgers = venues.ToDictionary(venue => venue.Name, _ => new ProfitLedger(changed: _ => { }));
        _run = new RunTrack(start, Decimals.Trim(Equity()));
        _markets =
        [
            .. venues.SelectMany(venue => venue.Exchange.Markets.All.Select(market =>
                (market.View, _run.Market(venue.Name, market.TradingPair, HorizonsOf(venue.Data, market.TradingPair))))),
        ];
        Sample(start);
    }

    /// <summary>Takes each event of each connector, in order.</summary>
    public void Add(ConnectorEvent raised)
    {
        _run.Add(raised.ConnectorName, raised);
        switch (raised)
        {
            case OrderFilled fill:
                _ledgers[raised.ConnectorName].Apply(fill.Report, fill.Tag);
                break;
            case ExternalFill fill:
                _ledgers[raised.ConnectorName].Apply(fill.Report, tag: null);
                break;
            case FundingPaid payment:
                _ledgers[raised.ConnectorName].Apply(payment.Report);
                break;
        }
    }

    /// <summary>Reads the equity and the prices. Call it after each instant at which an exchange did something.</summary>
    public void Sample(DateTimeOffset now)
    {
        foreach (var (view, track) in _markets)
        {
            track.SetPrices(now, view.MidPrice, view.Mark);
        }

        _run.SetEquity(now, Equity());
    }

    public TradingReport Finish(DateTimeOffset end)
    {
        Sample(end);
        var profits = Array.ConvertAll(_venues, venue => (venue.Name, _ledgers[venue.Name].Report(venue.Exchange.GetMark, sequence: 0)));
        var currencies = _venues.Select(venue => venue.Exchange.CollateralAsset).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var content = _run.Finish(_title, end, profits) with
        {
            Currency = currencies is [var only] ? only : null,
            Setup = Array.ConvertAll(_venues, Describe),
        };
        return new TradingReport(content with
        {
            Warnings = [.. SimulationWarnings.OfSyntheticData(_venues), .. RunWarnings.Of(content), .. SimulationWarnings.Of(content, _venues)],
        });
    }

    // Candles have no price between their closes.
    private static TimeSpan[] HorizonsOf(MarketDataSource data, string tradingPair) =>
        data.DescribeMarkets().FirstOrDefault(market => market.TradingPair == tradingPair) is { HasBooks: false, HasTrades: false, CandleInterval: { } interval }
            ? Array.ConvertAll(CandleHorizons, candles => candles * interval)
            : BookHorizons;

    private static string Describe(RecordedVenue venue)
    {
        var options = venue.Exchange.Options;
        var rules = venue.Exchange.Markets.All.Select(market => market.Rule).ToList();
        var perpetualFees = rules.Exists(rule => !rule.IsSpot) ? $" Perpetual fees: {Rates(options.MakerFeeRate, options.TakerFeeRate)}." : "";
        var spotFees = rules.Exists(rule => rule.IsSpot) ? $" Spot fees: {Rates(options.SpotMakerFeeRate, options.SpotTakerFeeRate)}." : "";
        var queue = options.QueuePower is { } power ? $"power {ReportFormat.Count(power)}" : "conservative";
        return $"{venue.Name} ran on {venue.Data.Name}. Latency: {ReportFormat.Duration(options.EntryLatency)} to the exchange, "
            + $"{ReportFormat.Duration(options.ResponseLatency)} back.{perpetualFees}{spotFees} Queue model: {queue}.";

        static string Rates(decimal maker, decimal taker) => $"{Decimals.Text(maker * 100)}% maker, {Decimals.Text(taker * 100)}% taker";
    }

    private decimal Equity()
    {
        var equity = 0m;
        foreach (var venue in _venues)
        {
            equity += venue.Exchange.Equity;
        }

        return equity;
    }
}
