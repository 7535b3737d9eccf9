using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Local.Tests;

public sealed class LocalMarketAndAccountContractTests() : MarketAndAccountContract(new LocalContractTests.SteppedExchange(new FakeTimeProvider()))
{
    protected override DateTimeOffset Now => Clock.GetUtcNow();

    protected override (decimal Equity, decimal MarginUsed, decimal MaintenanceMargin) Margins
    {
        get
        {
            // The venue's summary is the exchange's, so this goes by the balance. Maintenance margin is 60% of the initial.
            var balance = Local.GetBalance("us");
            return (balance.Total, balance.Total - balance.Available, 0.6m * (balance.Total - balance.Available));
        }
    }

    private LocalExchange Local => ((LocalContractTests.SteppedExchange)Exchange).Local;

    private FakeTimeProvider Clock => ((LocalContractTests.SteppedExchange)Exchange).Clock!;

    protected override Task PassAsync(TimeSpan time)
    {
        Clock.Advance(time);
        return Local.StepAsync();
    }

    protected override Task SetPriceAsync(decimal price)
    {
        Local.SetPrice(Pair, price);
        return Exchange.AdvanceAsync();
    }

    protected override Venue NewKeylessVenue(AccountAccess access) => access == AccountAccess.WatchOnly ? Local.WatchOnlyVenue("us") : Local.MarketDataVenue();
}
