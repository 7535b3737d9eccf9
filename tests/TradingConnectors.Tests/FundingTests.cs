namespace TradingConnectors.Tests;

public sealed class FundingTests
{
    [Fact]
    public void A_payment_is_raised_once_however_often_and_however_late_it_is_repeated()
    {
        using var rig = new Rig();
        rig.Pass(60);
        rig.Venue.Funding.Add(Payment(minutes: 1));

        rig.Venue.Feed.Report(Payment(minutes: 1));
        rig.Venue.Feed.Report(Payment(minutes: 1));
        rig.Pass(40 * 60);
        rig.Venue.Feed.Report(Payment(minutes: 1));
        rig.Run();

        Assert.EndsWith(
            """
            "trading_pair":"ETH-USD","amount":"-0.0375","asset":"USDC","rate":"0.0000125","position_amount":"1","paid_at":1767225660000000000}
            """,
            rig.Single<FundingPaid>().ToJson());
    }

    [Fact]
    public void A_payment_from_before_the_start_is_history()
    {
        using var rig = new Rig();

        rig.Venue.Feed.Report(Payment(minutes: -1));
        rig.Venue.Feed.Report(Payment(minutes: 1));
        rig.Run();

        Assert.Equal(Start.AddMinutes(1), rig.Single<FundingPaid>().PaidAt);
    }

    [Fact]
    public void A_payment_that_was_missed_in_an_outage_is_read_straight_after_it()
    {
        using var rig = new Rig();
        rig.Venue.Feed.StreamLost("The socket closed.");
        rig.Pass(10);
        rig.Venue.Funding.Add(Payment(minutes: 0.1));

        rig.Venue.Feed.StreamRestored();
        rig.Run();

        Assert.Equal(-0.0375m, rig.Single<FundingPaid>().Amount);
    }

    [Fact]
    public void A_payment_that_no_stream_carries_and_the_query_shows_late_is_still_found()
    {
        using var rig = new Rig();
        rig.Pass(600);

        rig.Venue.Funding.Add(Payment(minutes: 1));
        rig.Pass(180);

        Assert.Equal(Start.AddMinutes(1), rig.Single<FundingPaid>().PaidAt);
    }
}
