using TradingConnectors;

namespace Snippets;

internal sealed class Alerts(TextWriter output) : ConnectorListener
{
    protected override void OnOrderFilled(OrderFilled e) => output.WriteLine($"{e.Side} {e.Amount} {e.TradingPair} at {e.Price}");

    protected override void OnOrderFailed(OrderFailed e) => output.WriteLine($"Order {e.ClientOrderId} failed: {e.Message}");

    protected override void OnOverflow(SubscriptionOverflowException overflow) => output.WriteLine(overflow.Message);
}
