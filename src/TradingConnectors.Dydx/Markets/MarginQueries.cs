using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Answers what margin the subaccount needs. A market's initial rate is its own, or that of a lower leverage which the owner has chosen on the chain.</summary>
internal sealed class MarginQueries(VenueSettings settings, AccountQueries account, MarketDirectory markets, NodePool nodes, ILogger logger)
{
    // The taker's fee in the lowest tier of volume.
    private const decimal HighestFeeRate = 0.0005m;

    private static readonly TimeSpan NodePatience = TimeSpan.FromSeconds(2);

    private readonly CachedRead<Dictionary<uint, decimal>> _chosenRates = new(settings.TimeProvider);

    public async Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var chosen = settings.HasAccount ? await _chosenRates.GetAsync(ReadChosenRatesAsync, cancellationToken).ConfigureAwait(false) : [];
        return new CollateralTerms
        {
            Asset = ChainRules.Collateral,
            InitialMarginRate = InitialRate(tradingPair, markets.MarginsOf(tradingPair) ?? new(), chosen),
            FeeRate = HighestFeeRate,
        };
    }

    public async Task<AccountSummary> GetSummaryAsync(CancellationToken cancellationToken)
    {
        // The node comes first, so that a wait for it does not age the figures.
        var chosen = await _chosenRates.GetAsync(ReadChosenRatesAsync, cancellationToken).ConfigureAwait(false);
        var (subaccount, time) = await account.ReadSubaccountAsync(cancellationToken).ConfigureAwait(false);
        var positions = subaccount.OpenPerpetualPositions.Values.Where(row => row.Size != 0).Select(row => WithMargins(row, chosen));
        try
        {
            return SummaryTranslator.Summary(subaccount.Equity, [.. positions], time);
        }
        catch (OverflowException exception)
        {
            throw new HttpRequestException("The indexer's figures of the subaccount are out of any range.", exception);
        }
    }

    private MarginedPosition WithMargins(WirePosition row, Dictionary<uint, decimal> chosen) => markets.MarginsOf(row.Market) is { OraclePrice: { } price } margins
        ? new MarginedPosition(row, InitialRate(row.Market, margins, chosen), margins.MaintenanceRate, price)
        : throw new HttpRequestException($"The account has a position in {Causes.Quote(row.Market)}, whose margins and price the indexer has not stated.");

    private decimal InitialRate(string tradingPair, MarketMargins margins, Dictionary<uint, decimal> chosen) =>
        Math.Max(margins.InitialRate, markets.Find(tradingPair) is { } market ? chosen.GetValueOrDefault(market.ClobPairId) : 0);

    // Few accounts have chosen a leverage, so a node that is down must not take the indexer's figures with it.
    private async Task<Dictionary<uint, decimal>> ReadChosenRatesAsync(CancellationToken cancellationToken)
    {
        var subaccount = settings.Subaccount;
        var rates = _chosenRates.Latest ?? [];
        try
        {
            await TimeLimit.RunAsync(NodePatience, settings.TimeProvider, ReadAsync, cancellationToken).ConfigureAwait(false);
        }
        catch (IOException exception)
        {
            logger.GoesOnWithout("read the leverage that the account has chosen", exception.Message);
        }

        return rates;

        async Task ReadAsync(CancellationToken token) =>
            rates = await nodes.ReadAsync(NodeCall.Background, node => node.GetChosenMarginRatesAsync(subaccount, token), token).ConfigureAwait(false);
    }
}
