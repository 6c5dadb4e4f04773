using System.Buffers.Binary;
using System.Numerics;

namespace Understudy.Storage.Deletions;

/// <summary>
/// SipHash-2-4 of a row's key. A purge hashes every key and link of a data set, for which HMAC would be too slow.
/// </summary>
internal sealed class KeyedHash(byte[] secret)
{
    public const int SecretBytes = 16;

    private readonly ulong first = BinaryPrimitives.ReadUInt64LittleEndian(secret);
    private readonly ulong second = BinaryPrimitives.ReadUInt64LittleEndian(secret.AsSpan(8));

    public ulong Of(ulong key)
    {
        var v0 = first ^ 0x736F6D6570736575;
        var v1 = second ^ 0x646F72616E646F6D;
        var v2 = first ^ 0x6C7967656E657261;
        var v3 = second ^ 0x7465646279746573;
        Absorb(key);
        Absorb((ulong)sizeof(ulong) << 56);
        v2 ^= 0xFF;
        Rounds(4);
        return v0 ^ v1 ^ v2 ^ v3;

        void Absorb(ulong word)
        {
            v3 ^= word;
            Rounds(2);
            v0 ^= word;
        }

        void Rounds(int count)
        {
            for (var round = 0; round < count; round++)
            {
                v0 += v1;
                v2 += v3;
                v1 = BitOperations.RotateLeft(v1, 13) ^ v0;
                v3 = BitOperations.RotateLeft(v3, 16) ^ v2;
                v0 = BitOperations.RotateLeft(v0, 32) + v3;
                v2 += v1;
                v1 = BitOperations.RotateLeft(v1, 17) ^ v2;
                v3 = BitOperations.RotateLeft(v3, 21) ^ v0;
                v2 = BitOperations.RotateLeft(v2, 32);
            }
        }
    }
}
