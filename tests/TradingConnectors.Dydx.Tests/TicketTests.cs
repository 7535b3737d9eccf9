namespace TradingConnectors.Dydx.Tests;

public sealed class TicketTests
{
    [Fact]
    public void A_ticket_of_format_version_1_is_read()
    {
        var ticket = DydxTicket.Restore("id", """{"clientId":1,"clobPairId":2,"orderFlags":64,"firstBlock":4,"lastBlock":5,"goodTilBlockTime":6}""");

        Assert.Equal((1u, 2u, 64u, 4u, 5u, 6u), (ticket.ClientId, ticket.ClobPairId, ticket.OrderFlags, ticket.FirstBlock, ticket.LastBlock, ticket.GoodTilBlockTime));
    }
}
