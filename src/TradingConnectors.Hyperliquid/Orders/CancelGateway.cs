using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Cancels by oid or, until that is known, by cloid, which another order may have used since. Each kind is one action, and so is each TWAP.</summary>
internal sealed class CancelGateway(ActionSender sender, MarketDirectory markets, TriggerIds triggers, ExchangeClock clock)
{
    public async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        await clock.ResolveDoubtAsync(cancellationToken).ConfigureAwait(false);
        var assets = new Dictionary<string, int?>();
        foreach (var pair in orders.Select(order => order.Order.TradingPair).Distinct())
        {
            assets[pair] = await markets.AssetOfAsync(pair, cancellationToken).ConfigureAwait(false);
        }

        var replies = new CancelReply[orders.Count];
        var sends = new List<Task>();
        var byOid = new List<(int Place, (int, ulong) Item)>();
        var byCloid = new List<(int Place, (int, string) Item)>();
        foreach (var (place, order) in orders.Index())
        {
            switch (assets[order.Order.TradingPair], order.Order)
            {
                case (null, _):
                    replies[place] = CancelReply.Refused(MarketDirectory.Unlisted(order.Order.TradingPair));
                    break;
                case (_, { Twap: not null, ExchangeOrderId: null }):
                    // Nothing names a TWAP before the exchange has. The connector asks again then.
                    replies[place] = CancelReply.NotFound;
                    break;
                case ({ } asset, { Twap: not null, ExchangeOrderId: { } id }):
                    sends.Add(SendAsync(new TwapCancelAction(asset, OrderIds.Number(id)), [place], reply => [ReplyTranslator.TwapCancelled(reply)]));
                    break;
                case ({ } asset, { ExchangeOrderId: { } id }):
                    byOid.Add((place, (asset, OrderIds.Number(triggers.Find(id)?.Newest ?? id))));
                    break;
                case ({ } asset, _):
                    byCloid.Add((place, (asset, order.Ticket!.WireId)));
                    break;
            }
        }

        sends.Add(SendBatchAsync(new CancelAction(byOid.ConvertAll(each => each.Item)), byOid.ConvertAll(each => each.Place)));
        sends.Add(SendBatchAsync(new CancelByCloidAction(byCloid.ConvertAll(each => each.Item)), byCloid.ConvertAll(each => each.Place)));
        await Task.WhenAll(sends).ConfigureAwait(false);
        return replies;

        Task SendBatchAsync(ExchangeAction action, List<int> places) =>
            places.Count == 0 ? Task.CompletedTask : SendAsync(action, places, reply => ReplyTranslator.Cancelled(reply, places.Count));

        async Task SendAsync(ExchangeAction action, List<int> places, Func<ActionReply, CancelReply[]> translate)
        {
            var answer = await sender.CancelAsync(action, cancellationToken).ConfigureAwait(false);
            foreach (var (place, reply) in places.Zip(answer.Translate(translate)))
            {
                replies[place] = reply;
            }
        }
    }
}
