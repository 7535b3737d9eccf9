namespace TradingConnectors.Sandbox;

/// <summary>A market's options in a state file. They have a type of their own, so that the public one can change without the format.</summary>
internal sealed record SavedMarketOptions(string Pair, decimal Price, int SizeDecimals, int MaxLeverage, string Collateral, bool IsolatedOnly)
{
    public static SavedMarketOptions Of(SandboxMarket market) =>
        new(market.TradingPair, market.Price, market.SizeDecimals, market.MaxLeverage, market.Collateral, market.IsolatedOnly);
}

/// <summary>The same for an account.</summary>
internal sealed record SavedAccountOptions(decimal Balance, decimal SpotBalance, decimal TradedVolume, int ApiWallets, int SubAccounts, int Vaults)
{
    public static SavedAccountOptions Of(SandboxAccount account) =>
        new(account.Balance, account.SpotBalance, account.TradedVolume, account.ApiWallets, account.SubAccounts, account.Vaults);
}
