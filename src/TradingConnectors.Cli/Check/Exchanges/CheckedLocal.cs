using TradingConnectors.Local;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>A new local exchange. It has no key, clock or network, so checking it shows only that the library works on this machine.</summary>
internal sealed class CheckedLocal : CheckedExchange
{
    private readonly LocalExchange _exchange = new();

    public CheckedLocal()
    {
        Venue = _exchange.Venue("check");
    }

    public override string Description => "a local exchange in this process";

    public override Venue Venue { get; }

    public override bool IsRemote => false;

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await _exchange.DisposeAsync();
    }
}
