using Snippets;

namespace TradingConnectors.Examples.Tests;

public sealed class StrategyManualTests
{
    [Fact]
    public void The_dip_buyer_buys_a_dip_and_is_stopped_out_while_it_is_down() => StrategyManual.TestWithHarness();

    [Fact]
    public void The_dip_buyer_keeps_to_its_three_entries_under_faults() => StrategyManual.TestUnderFaults();
}
