using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Types;
using Understudy.Data.Numbers;

namespace Understudy.Data.Formats;

/// <summary>
/// Turns one column of a record batch into cells. A struct's members are columns named <c>outer.inner</c>, and a list
/// is one cell.
/// </summary>
/// <param name="isNull">Null if no row is.</param>
internal abstract class ArrowColumn(Func<int, bool>? isNull)
{
    /// <summary>The columns that a field makes. Null stands for one that has no place in a table.</summary>
    /// <param name="lacksOwner">Whether the struct that holds the field is null in a row.</param>
    public static IEnumerable<(string Name, ArrowColumn? Column)> Of(
        Field field,
        string name,
        IArrowArray array,
        Func<int, bool>? lacksOwner = null
    )
    {
        var isNull = array.NullCount == 0 ? lacksOwner : row => lacksOwner?.Invoke(row) == true || array.IsNull(row);

        IEnumerable<(string, ArrowColumn?)> Listed(IArrowArray items, Func<int, Range> rangeOf) =>
            Of(((NestedType)array.Data.DataType).Fields[0], name, items)
                .Select(item =>
                    (item.Name, item.Column is Values values ? (ArrowColumn)new Lists(values, rangeOf, isNull) : null)
                );

        return array switch
        {
            StructArray members => ((StructType)members.Data.DataType).Fields.SelectMany(
                (member, index) => Of(member, $"{name}.{member.Name}", members.Fields[index], isNull)
            ),
            MapArray => [(name, null)],
            ListArray list => Listed(list.Values, row => list.ValueOffsets[row]..list.ValueOffsets[row + 1]),
            LargeListArray list => Listed(list.Values, row =>
                checked((int)list.ValueOffsets[row]..(int)list.ValueOffsets[row + 1])
            ),
            FixedSizeListArray { Data.DataType: FixedSizeListType { ListSize: var size } } list => Listed(
                list.Values,
                row => checked(((list.Offset + row) * size)..((list.Offset + row + 1) * size))
            ),
            _ => [(name, Plain(field, array, isNull))],
        };
    }

    public void Add(Record record, int row)
    {
        if (IsNull(row))
        {
            record.Add(""u8);
        }
        else
        {
            AddValue(record, row);
        }
    }

    protected bool IsNull(int row) => isNull is not null && isNull(row);

    protected abstract void AddValue(Record record, int row);

    private static Values? Plain(Field field, IArrowArray array, Func<int, bool>? isNull) =>
        array switch
        {
            HalfFloatArray numbers => new Numbers<float, float>(
                System.Array.ConvertAll(numbers.Values.ToArray(), half => (float)half),
                isNull
            ),
            FloatArray numbers => Primitive<float, float>(numbers, isNull),
            DoubleArray numbers => Primitive<double, double>(numbers, isNull),
            Int8Array numbers => Primitive<sbyte, float>(numbers, isNull),
            UInt8Array numbers => Primitive<byte, float>(numbers, isNull),
            Int16Array numbers => Primitive<short, float>(numbers, isNull),
            UInt16Array numbers => Primitive<ushort, float>(numbers, isNull),
            Int32Array numbers => Primitive<int, double>(numbers, isNull),
            UInt32Array numbers => Primitive<uint, double>(numbers, isNull),
            DurationArray times => Clock(times.Values.ToArray(), times.DataType.Unit, isNull),
            Int64Array times when field.DataType is DurationType type => Clock(
                times.Values.ToArray(),
                type.Unit,
                isNull
            ),
            Int64Array numbers => Primitive<long, double>(numbers, isNull),
            UInt64Array numbers => Primitive<ulong, double>(numbers, isNull),
            Time32Array times => Clock(times.Values.ToArray(), ((TimeType)times.Data.DataType).Unit, isNull),
            Time64Array times => Clock(times.Values.ToArray(), ((TimeType)times.Data.DataType).Unit, isNull),
            Decimal32Array numbers => new Decimals(row => Cell.TextOf(numbers.GetValue(row)), isNull),
            Decimal64Array numbers => new Decimals(row => Cell.TextOf(numbers.GetValue(row)), isNull),
            Decimal128Array numbers => new Decimals(numbers.GetString, isNull),
            Decimal256Array numbers => new Decimals(numbers.GetString, isNull),
            DictionaryArray coded => Plain(field, coded.Dictionary, coded.Dictionary.IsNull) is { } values
                ? new Coded(values, ArrowText.CodesOf(coded.Indices), isNull)
                : null,
            _ => ArrowText.Of(field, array) is { } text ? new Texts(text, isNull) : null,
        };

    private static Numbers<T, TPacked> Primitive<T, TPacked>(PrimitiveArray<T> numbers, Func<int, bool>? isNull)
        where T : struct, INumber<T>
        where TPacked : unmanaged, IFloatingPointIeee754<TPacked> => new(numbers.Values.ToArray(), isNull);

    private static Texts Clock<T>(T[] counts, TimeUnit unit, Func<int, bool>? isNull)
        where T : IBinaryInteger<T> =>
        new(row => ClockText.CellOf(ArrowText.Seconds(long.CreateChecked(counts[row]), unit)), isNull);

    /// <summary>A column that can also be the items of lists.</summary>
    private abstract class Values(Func<int, bool>? isNull) : ArrowColumn(isNull)
    {
        /// <summary>As JSON, of the items' texts.</summary>
        public virtual void AddList(Record record, Range items)
        {
            var list = new ArrayBufferWriter<byte>();
            var item = new Record();
            using (var json = new Utf8JsonWriter(list, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            {
                json.WriteStartArray();
                for (var at = items.Start.Value; at < items.End.Value; at++)
                {
                    item.Start(record.Line);
                    Add(item, at);
                    json.WriteStringValue(IsNull(at) ? null : item.Text(0));
                    ReadLimits.CheckList(record.Line, json.BytesCommitted + json.BytesPending);
                }

                json.WriteEndArray();
            }

            record.Add(list.WrittenSpan);
        }
    }

    private sealed class Numbers<T, TPacked>(T[] numbers, Func<int, bool>? isNull) : Values(isNull)
        where T : struct, INumber<T>
        where TPacked : unmanaged, IFloatingPointIeee754<TPacked>
    {
        private readonly List<TPacked> packed = [];

        public override void AddList(Record record, Range items)
        {
            packed.Clear();
            for (var at = items.Start.Value; at < items.End.Value; at++)
            {
                packed.Add(IsNull(at) ? TPacked.NaN : TPacked.CreateTruncating(numbers[at]));
            }

            // Such long whole numbers are ids, whose last digits a double would lose.
            if (numbers is long[] or ulong[] && packed.Exists(IsBeyondMeasures))
            {
                base.AddList(record, items);
                return;
            }

            record.Add(
                typeof(TPacked) == typeof(float) ? Cell.FloatsTag : Cell.DoublesTag,
                MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(packed))
            );
        }

        protected override void AddValue(Record record, int row) => record.AddNumber(numbers[row]);

        private static bool IsBeyondMeasures(TPacked number) =>
            Math.Abs(double.CreateTruncating(number)) >= Rows.NumberColumn.Largest;
    }

    /// <summary>Through text, because they may have more digits than any of the runtime's types.</summary>
    private sealed class Decimals(Func<int, string?> text, Func<int, bool>? isNull) : Values(isNull)
    {
        protected override void AddValue(Record record, int row) =>
            record.Add(Cell.NumberTag, Encoding.ASCII.GetBytes(text(row)!));
    }

    private sealed class Texts(Func<int, ReadOnlySpan<byte>> text, Func<int, bool>? isNull) : Values(isNull)
    {
        protected override void AddValue(Record record, int row) => record.Add(text(row));
    }

    private sealed class Coded(Values values, Func<int, int> code, Func<int, bool>? isNull) : Values(isNull)
    {
        protected override void AddValue(Record record, int row) => values.Add(record, code(row));
    }

    private sealed class Lists(Values items, Func<int, Range> rangeOf, Func<int, bool>? isNull) : ArrowColumn(isNull)
    {
        protected override void AddValue(Record record, int row)
        {
            var range = rangeOf(row);
            var length = range.End.Value - range.Start.Value;
            if (length > ReadLimits.LongestRow)
            {
                throw ReadLimits.RowTooLong(record.Line);
            }

            if (length == 0)
            {
                record.Add(""u8);
            }
            else
            {
                items.AddList(record, range);
            }
        }
    }
}
