using System.Buffers.Binary;
using System.Security.Cryptography;
using Secp256k1Net;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>The baseline of the order path: one signature by Secp256k1.Net, through its calls that allocate nothing.</summary>
internal sealed class BareSignature : IDisposable
{
    private readonly Secp256k1 _library = new();
    private readonly byte[] _secret = Convert.FromHexString(FixedReplyAccount.PrivateKey);
    private readonly byte[] _digest = SHA256.HashData("any order"u8);
    private readonly byte[] _signature = new byte[64];
    private int _recoveryId;
    private long _count;

    public Contender Contender(int samples) => new("A bare Secp256k1.Net signature", round =>
    {
        for (var sample = 0; sample < samples; sample++)
        {
            round.Time(1, Sign);
        }

        var recovered = Secp256k1.RecoverPublicKey(_signature, (byte)_recoveryId, _digest, compressed: true);
        Check.That(recovered.SequenceEqual(Secp256k1.CreatePublicKey(_secret, compressed: true)), "The bare signature does not recover to its key.");
    });

    public void Dispose() => _library.Dispose();

    public void Sign()
    {
        Span<byte> opaque = stackalloc byte[65];
        BinaryPrimitives.WriteInt64BigEndian(_digest, ++_count);
        _library.EcdsaSignRecoverable(opaque, _digest, _secret);
        _library.EcdsaRecoverableSignatureSerializeCompact(_signature, out _recoveryId, opaque);
    }
}
