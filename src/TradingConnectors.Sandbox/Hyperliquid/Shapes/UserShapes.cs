using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of what an address is, and on what terms it trades.</summary>
internal static class UserShapes
{
    public static JsonObject Role(ExchangeState state, string address) => state.Registry.Find(address) switch
    {
        { Kind: AccountKind.SubAccount, Master: { } master } => new() { ["role"] = "subAccount", ["data"] = new JsonObject { ["master"] = master.Address } },
        { Kind: AccountKind.Vault } => new() { ["role"] = "vault" },
        not null => new() { ["role"] = "user" },
        _ when state.Registry.FindSigner(address, state.Now) is { } agent => new() { ["role"] = "agent", ["data"] = new JsonObject { ["user"] = agent.Account.Address } },
        _ => new() { ["role"] = "missing" },
    };

    public static JsonObject Agent(Signer agent) => new() { ["name"] = agent.AgentName, ["address"] = agent.Address, ["validUntil"] = agent.ValidUntil };

    public static JsonArray? SubAccounts(ExchangeState state, Account master)
    {
        var rows = state.Registry.SubAccountsOf(master).Index().ToJsonArray(row => new JsonObject
        {
            ["name"] = $"sub{row.Index + 1}",
            ["subAccountUser"] = row.Item.Address,
            ["master"] = master.Address,
            ["clearinghouseState"] = BalanceShapes.Clearinghouse(row.Item, state.Listing.Dexes[0], state.Now),
            ["spotState"] = BalanceShapes.Spot(row.Item, state.Listing),
        });
        return rows.Count == 0 ? null : rows;
    }

    public static JsonObject RateLimit(Account account, decimal cap) => new()
    {
        ["cumVlm"] = account.Volume.ToWire(),
        ["nRequestsUsed"] = account.Requests.Used,
        ["nRequestsCap"] = cap,
        ["nRequestsSurplus"] = 0,
    };

    public static JsonObject Fees(HyperliquidSandboxOptions fees) => new()
    {
        ["dailyUserVlm"] = new JsonArray(),
        ["feeSchedule"] = new JsonObject
        {
            ["cross"] = fees.TakerFeeRate.ToWire(),
            ["add"] = fees.MakerFeeRate.ToWire(),
            ["spotCross"] = fees.SpotTakerFeeRate.ToWire(),
            ["spotAdd"] = fees.SpotMakerFeeRate.ToWire(),
            ["tiers"] = new JsonObject { ["vip"] = new JsonArray(), ["mm"] = new JsonArray() },
            ["referralDiscount"] = "0.0",
            ["stakingDiscountTiers"] = new JsonArray(),
        },
        ["userCrossRate"] = fees.TakerFeeRate.ToWire(),
        ["userAddRate"] = fees.MakerFeeRate.ToWire(),
        ["userSpotCrossRate"] = fees.SpotTakerFeeRate.ToWire(),
        ["userSpotAddRate"] = fees.SpotMakerFeeRate.ToWire(),
        ["activeReferralDiscount"] = "0.0",
        ["trial"] = null,
        ["feeTrialEscrow"] = "0.0",
        ["nextTrialAvailableTimestamp"] = null,
        ["stakingLink"] = null,
        ["activeStakingDiscount"] = new JsonObject { ["bpsOfMaxSupply"] = "0.0", ["discount"] = "0.0" },
    };
}
