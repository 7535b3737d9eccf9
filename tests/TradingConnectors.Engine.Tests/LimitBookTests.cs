namespace TradingConnectors.Engine.Tests;

public class LimitBookTests
{
    private const int Depth = 5_000;

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(true, 1_237)]
    [InlineData(false, 1_237)]
    public void A_deep_side_stays_sorted_while_it_fills_and_empties_from_anywhere(bool isBid, int stride)
    {
        var side = isBid ? OrderSide.Buy : OrderSide.Sell;
        var book = new LimitBook<ulong>();
        SortedDictionary<ulong, BookHandle> resting = [];

        // The stride shares no factor with the depth, so each price comes once.
        var prices = Enumerable.Range(0, Depth).Select(place => (ulong)(place * stride % Depth) + 1).ToList();
        foreach (var batch in prices.Chunk(500))
        {
            Array.ForEach(batch, price => resting.Add(price, book.Add(side, new(price), new(price), price)));
            AssertHolds(book, side, resting.Keys);
        }

        foreach (var batch in prices.Chunk(500))
        {
            foreach (var price in batch)
            {
                book.Remove(resting[price]);
                resting.Remove(price);
                Assert.Equal(UInt128.Zero, book.SizeAt(side, new(price)));
            }

            AssertHolds(book, side, resting.Keys);
        }
    }

    private static void AssertHolds(LimitBook<ulong> book, OrderSide side, IEnumerable<ulong> ascending)
    {
        var isBid = side == OrderSide.Buy;
        var prices = (isBid ? ascending.Reverse() : ascending).ToList();
        var levels = prices.ConvertAll(price => new PriceLevel(new(price), price));
        Assert.Equal(levels, book.GetLevels(side, int.MaxValue));
        Assert.Equal((prices.Count, prices.FirstOrDefault()), (book.CountLevels(side), book.BestPrice(side)?.Value ?? 0));
        Assert.Equal(levels, prices.Select(price => new PriceLevel(new(price), book.SizeAt(side, new(price)))));

        var hasMaker = book.TryGetMaker(isBid ? OrderSide.Sell : OrderSide.Buy, new(isBid ? 1ul : Depth), out var maker);
        Assert.Equal(prices.FirstOrDefault(), hasMaker ? book[maker] : 0);
    }
}
