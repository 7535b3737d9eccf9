using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's REST routes, each behind one of its rate limits.</summary>
internal sealed class RestDoor(Network network, bool hasRateLimits)
{
    private const int Requests = 100;
    private const int CandleRequests = 1_000;
    private const int WindowMilliseconds = 10_000;

    public void Map(WebApplication host)
    {
        var tables = network.Tables;
        var markets = new MarketAnswers(tables);
        var accounts = new AccountAnswers(tables);
        var orders = new OrderAnswers(tables);
        var general = new RateWindow(Requests, WindowMilliseconds);
        var orderWindow = new RateWindow(Requests, WindowMilliseconds);
        void Route(string path, RateWindow window, Func<RestQuery, JsonNode> answer) =>
            host.MapGet($"/v4/{path}", context => network.Run(() => Answer(context, window, answer)).WriteAsync(context));

        Route("height", general, _ => MarketShapes.Height(tables.Latest));
        Route("time", general, _ => MarketAnswers.Time(network.Now));
        Route("perpetualMarkets", general, markets.Markets);
        Route("orderbooks/perpetualMarket/{ticker}", general, markets.Book);
        Route("trades/perpetualMarket/{ticker}", general, markets.Trades);
        Route("candles/perpetualMarkets/{ticker}", new(CandleRequests, WindowMilliseconds), markets.Candles);
        Route("historicalFunding/{ticker}", general, markets.Funding);
        Route("addresses/{address}", general, accounts.Address);
        Route("addresses/{address}/subaccountNumber/{subaccountNumber}", general, accounts.Subaccount);
        Route("perpetualPositions", general, accounts.PerpetualPositions);
        Route("assetPositions", general, accounts.AssetPositions);
        Route("fills", new(Requests, WindowMilliseconds), accounts.Fills);
        Route("fundingPayments", new(Requests, WindowMilliseconds), accounts.FundingPayments);
        Route("orders", orderWindow, orders.List);
        Route("orders/{orderId}", orderWindow, orders.One);
        Route("{**other}", general, _ => throw RestException.NotFound("Not Found"));
    }

    private HttpAnswer Answer(HttpContext context, RateWindow window, Func<RestQuery, JsonNode> answer)
    {
        try
        {
            if (hasRateLimits)
            {
                Spend(window, context.Response.Headers);
            }

            return HttpAnswer.Json(StatusCodes.Status200OK, answer(new(context.Request)));
        }
        catch (RestException refusal)
        {
            return refusal.ToAnswer();
        }
    }

    // Both times are in milliseconds, although HTTP defines Retry-After in seconds.
    private void Spend(RateWindow window, IHeaderDictionary headers)
    {
        var isAllowed = window.TrySpend(network.Now);
        headers["RateLimit-Limit"] = window.Limit.Text();
        headers["RateLimit-Remaining"] = window.Remaining.Text();
        headers["RateLimit-Reset"] = window.EndsAt.Text();
        if (!isAllowed)
        {
            headers.RetryAfter = (window.EndsAt - network.Now).Text();
            throw new RestException(StatusCodes.Status429TooManyRequests, "Too many requests");
        }
    }
}
