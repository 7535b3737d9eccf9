using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ContractOverHttpTests() : VenueContract(new SandboxUnderTest(sendsOverWebSocket: false));

public sealed class ContractOverSocketTests() : VenueContract(new SandboxUnderTest(sendsOverWebSocket: true));

[Slow]
public sealed class RestartContractTests() : RestartContract(new SandboxUnderTest(sendsOverWebSocket: false));

public sealed class MarketAndAccountContractTests : MarketAndAccountContract
{
    private readonly SandboxUnderTest _sandbox;
    private readonly FakeTimeProvider _time;

    // A key's nonces are shared throughout the process, so the clock starts near the real one.
    public MarketAndAccountContractTests()
        : this(new FakeTimeProvider(DateTimeOffset.FromUnixTimeSeconds((DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 3600 * 3600) + 3001)))
    {
    }

    private MarketAndAccountContractTests(FakeTimeProvider time)
        : this(new SandboxUnderTest(sendsOverWebSocket: false, time), time)
    {
    }

    private MarketAndAccountContractTests(SandboxUnderTest sandbox, FakeTimeProvider time)
        : base(sandbox)
    {
        _sandbox = sandbox;
        _time = time;
    }

    protected override DateTimeOffset Now => _time.GetUtcNow();

    protected override (decimal Equity, decimal MarginUsed, decimal MaintenanceMargin) Margins => _sandbox.Margins;

    protected override Task PassAsync(TimeSpan time)
    {
        _time.Advance(time);
        return Task.CompletedTask;
    }

    protected override Task SetPriceAsync(decimal price)
    {
        _sandbox.SetPrice(price);
        return Task.CompletedTask;
    }

    protected override Venue NewKeylessVenue(AccountAccess access) => _sandbox.NewVenue(access);
}
