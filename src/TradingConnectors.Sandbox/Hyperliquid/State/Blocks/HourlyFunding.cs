namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The change to an account's cash, negative when it paid.</summary>
internal sealed record FundingPayment(Market Market, decimal Amount, decimal Size, decimal Rate, long Time);

/// <summary>Samples each premium at every block, and pays funding in the first block after the hour.</summary>
internal sealed class HourlyFunding(ExchangeState state)
{
    private const long Hour = 3_600_000;

    public static long HourAfter(long time) => ((time / Hour) + 1) * Hour;

    public void Run()
    {
        var isDue = state.Now > HourAfter(state.Counters.LastFundingAt);
        state.Counters.LastFundingAt = isDue ? state.Now : state.Counters.LastFundingAt;
        foreach (var market in state.Listing.Markets.Where(market => !market.IsSpot && !market.IsDelisted))
        {
            market.Funding.Sample(market.Premium ?? 0);
            if (isDue)
            {
                Pay(market, market.Funding.CloseHour(state.Now).Rate);
            }
        }
    }

    private void Pay(Market market, decimal rate)
    {
        foreach (var account in state.Registry.Accounts.Where(account => account.Position(market).Size != 0))
        {
            var position = account.Position(market);
            var paid = decimal.Round(position.Size * market.Mark * rate, MarginAccount.Decimals);
            var (allTime, sinceOpen, sinceChange) = position.FundingPaid;
            position.FundingPaid = (allTime + paid, sinceOpen + paid, sinceChange + paid);
            account.Margin(market.Dex).Pay(position, paid);
            var payment = new FundingPayment(market, -paid, position.Size, rate, state.Now);
            account.Fundings.Add(payment);
            state.Events.Add(new FundingPaid(account, payment));
        }
    }
}
