//! The table of built-in functions.

use solide_vm::{Answer, Call, Intrinsic, Primitive, Relation, Transfer, Value};

use super::errors::{self, Part};
use super::values::{self, Arguments, Type};
use super::{Builtin, collections, deep, numbers, observers, strings, system};
use crate::fault::fatal;

macro_rules! builtins {
    (@alias) => { None };
    (@alias $alias:ident) => { Some(stringify!($alias)) };
    ($($name:ident $($alias:ident)? $parameters:literal $summary:literal => $run:expr;)*) => {
        pub static BUILTINS: &[Builtin] = &[$(Builtin {
            name: stringify!($name),
            alias: builtins!(@alias $($alias)?),
            parameters: $parameters,
            summary: $summary,
            primitive: Primitive::new($run),
        },)*];
    };
}

fn inlined(_: &mut Call) -> Answer {
    unreachable!("this built-in is compiled to other instructions")
}

builtins! {
    // Arrays, tuples and dictionaries
    CREATE_ARRAY CR_ARR "size" "An array of so many nones."
        => collections::create_array;
    CREATE_DICT CR_DICT "{key, value}" "A dictionary of these entries, whose keys are strings."
        => collections::create_dict;
    CREATE_TUPLE CR_TUP "{element}" "A tuple of the arguments."
        => |call| values::new_sequence(call.objects, Type::Tuple, call.operands);
    CREATE_TUPLE_OF_ELEMENTS CR_TUP_OF_EL "size, element" "A tuple that has one element so many times."
        => collections::create_tuple_of;
    SET "container, index, value" "Stores the value in an array or a dictionary, and yields it."
        => collections::set;
    GET "container, index" "The element of an array or a tuple, from 0, or the value of a key."
        => collections::get;
    SIZE "container" "How many elements or entries it has."
        => collections::size;
    RANGE "min, max" "The array of the ints from min to max, both included."
        => collections::range;
    COPY "container" "A new array, dictionary or struct with the same parts."
        => deep::shallow_copy;
    DEEP_COPY "container" "A copy in which all containers are new."
        => deep::copy;
    SLICE "collection, start, end" "The elements from start up to, and without, end."
        => collections::slice;
    EXTEND_ARRAY EXT_ARR "array, size" "A copy that is cut, or padded with nones, to a size."
        => collections::extend;
    UNPACK "id, {id}, collection" "Gives each variable an element; the last gets a tuple if several are left."
        => collections::unpack;
    CONTAINS "collection, element" "Whether it has an equal element."
        => |call| collections::count(call, &[Type::Array, Type::Tuple], true);
    CONTAINS_KEY "dict, key" "Whether it has the key."
        => collections::contains_key;
    CONTAINS_VALUE CONTAINS_VAL "dict, value" "Whether it has an equal value."
        => |call| collections::count(call, &[Type::Dict], true);
    GET_KEYS "dict" "The tuple of its keys, oldest first."
        => collections::keys;
    REMOVE_KEY "dict, key" "Removes an entry, and yields its value."
        => collections::remove_key;
    COUNT_ELEMENTS COUNT_EL "container, element" "How many of its elements or values are equal to this one."
        => |call| collections::count(call, &[Type::Array, Type::Tuple, Type::Dict], false);
    SORT_ASC "collection" "Its numbers or its strings as a new array, least first."
        => |call| collections::sort(call, false);
    SORT_DESC "collection" "Its numbers or its strings as a new array, greatest first."
        => |call| collections::sort(call, true);
    // Variables and control
    ASSIGN_LOCAL AS_LOC "id, value, {id, value}" "Evaluates all the values, and then assigns the local variables."
        => inlined;
    ASSIGN_GLOBAL AS_GLOB "id, value, {id, value}" "Evaluates all the values, and then assigns the global variables."
        => inlined;
    IS_LOCAL IS_LOC "id" "Whether there is such a local variable."
        => system::is_set;
    GET_LOCAL GET_LOC "id" "The value of a local variable, as its bare name is."
        => inlined;
    IS_GLOBAL IS_GLOB "id" "Whether there is such a global variable."
        => system::is_set;
    GET_GLOBAL GET_GLOB "id" "The value of a global variable."
        => inlined;
    RETURN RET "[value]" "Ends the function."
        => inlined;
    EXIT "" "Ends the program."
        => |_| Err(Transfer::End(None).into());
    IF "condition, call, [call]" "Makes the first call if the condition is true, and else the second."
        => inlined;
    FOR "call, condition, call, [call]" "Makes the first call; then the others in turn, while the condition is true."
        => inlined;
    BREAK "" "Leaves the innermost FOR."
        => inlined;
    CONTINUE CONT "" "Goes on with the last call of the innermost FOR."
        => inlined;
    CALL "call, {call}" "Makes the calls in order, and yields the last result."
        => inlined;
    DN "" "Does nothing."
        => inlined;
    FOREACH "container, fun, [add_par]" "Calls fun(el, obj) for each element until one yields an error. el has val, and key in a dictionary; obj is shared."
        => system::start_iteration;
    // Comparing
    LS "a, b" "Whether a < b."
        => |call| numbers::compare(call, Relation::LESS);
    LE "a, b" "Whether a <= b."
        => |call| numbers::compare(call, Relation::AT_MOST);
    GT "a, b" "Whether a > b."
        => |call| numbers::compare(call, Relation::GREATER);
    GE "a, b" "Whether a >= b."
        => |call| numbers::compare(call, Relation::AT_LEAST);
    EQ "a, b" "Whether they are equal in all their parts."
        => |call| deep::compare(call).map(Value::boolean);
    NEQ "a, b" "Whether they differ in any part."
        => |call| deep::compare(call).map(|is_equal| Value::boolean(!is_equal));
    IS_IN_RANGE "number, min, max" "Whether min <= number <= max."
        => numbers::is_in_range;
    // Converting
    TO_STRING TO_STR "value" "What PRINT would write."
        => strings::to_string;
    TO_INT "value" "The int of a bool or a string, or a float rounded."
        => numbers::to_int;
    TO_FLOAT "value" "The float of a bool, an int or a string."
        => numbers::to_float;
    TO_BOOL "value" "Whether a number is not 0; the bool of \"true\" or \"false\"."
        => numbers::to_bool;
    TO_ARRAY TO_ARR "collection" "It as an array."
        => |call| collections::convert(call, Type::Array);
    TO_TUPLE TO_TUP "collection" "It as a tuple."
        => |call| collections::convert(call, Type::Tuple);
    // Errors
    PRINT_STACK_TRACE "error" "Prints and yields the calls that led to its first cause."
        => errors::print_trace;
    PRINT_LAST_NTH_STACK_TRACE "error, n" "Prints and yields one of the calls that led to it; 0 is the innermost."
        => errors::print_trace_entry;
    CREATE_ERROR CR_ERR "message, object, cause" "A new error. Its cause is an error or none."
        => errors::create;
    GET_ERROR_MESSAGE GET_ERR_MSG "error" "Its message."
        => |call| errors::part(call, Part::Message);
    GET_ERROR_OBJECT GET_ERR_OBJ "error" "Its object, which is a number if a built-in has made it."
        => |call| errors::part(call, Part::Object);
    GET_ERROR_CAUSE GET_ERR_CAUSE "error" "The error that it came of, or none."
        => |call| errors::part(call, Part::Cause);
    GET_ERROR_LINE GET_ERR_LINE "error" "The line where it was made."
        => |call| errors::part(call, Part::Line);
    GET_ERROR_CH GET_ERR_CH "error" "The column where it was made."
        => |call| errors::part(call, Part::Column);
    ASSERTS_ON "" "Makes assertions count, as they do at first."
        => |call| system::switch_assertions(call, true);
    ASSERTS_OFF "" "Makes assertions do nothing."
        => |call| system::switch_assertions(call, false);
    ASSERT_TRUE "value" "Stops the program unless it is true."
        => |call| system::assert_bool(call, true);
    ASSERT_FALSE "value" "Stops the program unless it is false."
        => |call| system::assert_bool(call, false);
    ASSERT_EQ "expected, actual" "Stops the program unless they are equal."
        => |call| system::assert_equal(call, true);
    ASSERT_NEQ "expected, actual" "Stops the program if they are equal."
        => |call| system::assert_equal(call, false);
    ASSIGN_LOCAL_RETURN_IF_ERROR AS_LOC_RET_IF_ERR "id, value, {id, value}" "Like ASSIGN_LOCAL, but the function returns a value that is an error."
        => inlined;
    // Numbers, bits and truth
    CEIL "number" "The least int that is not below it."
        => |call| numbers::round(call, f32::ceil);
    FLOOR "number" "The greatest int that is not above it."
        => |call| numbers::round(call, f32::floor);
    RSHIFT "int, count" "It shifted right, with its sign."
        => |call| numbers::on_ints(call, |a, b| a.wrapping_shr(b as u32));
    LSHIFT "int, count" "It shifted left."
        => |call| numbers::on_ints(call, |a, b| a.wrapping_shl(b as u32));
    XOR "a, b" "The bits that only one of two ints has."
        => |call| numbers::on_ints(call, |a, b| a ^ b);
    NOT "a" "The opposite of a bool, or the complement of an int."
        => numbers::not;
    AND "a, b, {c}" "Whether all bools are true, or the bits that all ints have. All are evaluated."
        => |call| numbers::logic(call, |a, b| a & b);
    OR "a, b, {c}" "Whether any bool is true, or the bits that any int has. All are evaluated."
        => |call| numbers::logic(call, |a, b| a | b);
    SUM "collection" "ADD of its elements; none if it is empty."
        => |call| numbers::reduce(call, Intrinsic::Add);
    ADD "a, b, {c}" "The sum of numbers, or strings joined."
        => |call| numbers::calculate(call, Intrinsic::Add);
    DIFF "collection" "SUB of its elements; none if it is empty."
        => |call| numbers::reduce(call, Intrinsic::Subtract);
    SUB "a, b, {c}" "The first less the others."
        => |call| numbers::calculate(call, Intrinsic::Subtract);
    PRODUCT "collection" "MUL of its elements; none if it is empty."
        => |call| numbers::reduce(call, Intrinsic::Multiply);
    MUL "a, b, {c}" "The product."
        => |call| numbers::calculate(call, Intrinsic::Multiply);
    QUOTIENT "collection" "DIV of its elements; none if it is empty."
        => |call| numbers::reduce(call, Intrinsic::Quotient);
    DIV "a, b, {c}" "The first divided by the others. Ints are cut toward zero."
        => |call| numbers::calculate(call, Intrinsic::Quotient);
    SQRT "number" "Its square root, as a float."
        => numbers::sqrt;
    POW "base, exponent" "The power, as a float."
        => numbers::power;
    MOD "a, b" "What a division leaves, with the sign of a."
        => |call| numbers::calculate(call, Intrinsic::Remainder);
    INC "id, [step]" "Adds 1 or the step to a local variable, and yields it."
        => |call| numbers::step(call, Intrinsic::Add);
    DEC "id, [step]" "Takes 1 or the step from a local variable, and yields it."
        => |call| numbers::step(call, Intrinsic::Subtract);
    NEGATE "number" "It with the other sign."
        => numbers::negate;
    RAND "" "A random float from 0 up to, and without, 1."
        => system::random;
    // Input and output
    PRINT "{value}" "Writes the values with spaces between them, and yields that text."
        => |call| system::print(call, " ", "");
    PRINTLN "{value}" "Writes each value on a line, and yields that text."
        => |call| system::print(call, "\n", "\n");
    INPUT "{prompt}" "Writes each prompt and reads a line; several lines are an array. At the end of the input a line is none."
        => system::check_prompts;
    // Observers and reflection
    ATTACH_TO_EVENT "fun, fun, {fun, fun}" "Makes the second function of each pair run before the first, with its arguments."
        => |call| observers::change(call, true);
    IS_ATTACHED "fun, fun" "Whether the second function observes the first."
        => observers::is_attached;
    DETACH_FROM_EVENT "fun, fun, {fun, fun}" "Undoes ATTACH_TO_EVENT."
        => |call| observers::change(call, false);
    CALL_BY_NAME "name, {argument}" "Calls the function that a string names."
        => observers::call_by_name;
    GET_USER_FUNCTIONS_NAMES "" "The array of the names of all functions that are not built in."
        => observers::all_names;
    // Strings
    SUBSTR "string, start, end" "The characters from start up to, and without, end."
        => strings::substring;
    LENGTH "string" "How many characters it has."
        => strings::length;
    TO_LOWERCASE "string" "It in small letters."
        => |call| strings::map(call, str::to_lowercase);
    TO_UPPERCASE "string" "It in capitals."
        => |call| strings::map(call, str::to_uppercase);
    INSERT "string, index, part" "It with the part put in at an index."
        => strings::insert;
    STARTS_WITH "string, prefix" "Whether it starts so."
        => |call| Ok(Value::boolean(call.text(0)?.starts_with(call.text(1)?)));
    ENDS_WITH "string, suffix" "Whether it ends so."
        => |call| Ok(Value::boolean(call.text(0)?.ends_with(call.text(1)?)));
    REPLACE "string, pattern, replacement" "It with all matches of a regular expression replaced, or overwritten from an index on."
        => strings::replace;
    INDEX_OF "string, part" "Where the part is first, or -1."
        => |call| strings::index(call, |text, part| text.find(part));
    LAST_INDEX_OF "string, part" "Where the part is last, or -1."
        => |call| strings::index(call, |text, part| text.rfind(part));
    SPLIT "string, pattern" "The array of what lies between the matches of a regular expression."
        => strings::split;
    TRIM "string" "It without white space at its ends."
        => |call| strings::map(call, |text| text.trim_matches(|c| c <= ' ').into());
    // Structs and types
    HAS_FIELD "struct, id" "Whether it has the field, which may be a path."
        => system::has_field;
    CREATE_STRUCT CR_STRUCT "{id, value}" "A struct of these fields."
        => inlined;
    IS_ERROR IS_ERR "value" "Whether it is an error."
        => |call| Ok(Value::boolean(call.type_of(0) == Type::Error));
    IS_INT "value" "Whether it is an int."
        => |call| system::is(call, &[Type::Int]);
    IS_FLOAT "value" "Whether it is a float."
        => |call| system::is(call, &[Type::Float]);
    IS_BOOL "value" "Whether it is a bool."
        => |call| system::is(call, &[Type::Bool]);
    IS_STRING IS_STR "value" "Whether it is a string."
        => |call| system::is(call, &[Type::String]);
    IS_NONE "value" "Whether it is none."
        => |call| system::is(call, &[Type::None]);
    IS_STRUCT "value" "Whether it is a struct."
        => |call| system::is(call, &[Type::Struct]);
    IS_ARRAY IS_ARR "value" "Whether it is an array."
        => |call| system::is(call, &[Type::Array]);
    IS_DICT "value" "Whether it is a dictionary."
        => |call| system::is(call, &[Type::Dict]);
    IS_TUPLE IS_TUP "value" "Whether it is a tuple."
        => |call| system::is(call, &[Type::Tuple]);
    IS_NUMBER IS_NUM "value" "Whether it is an int or a float."
        => |call| system::is(call, &[Type::Int, Type::Float]);
    IS_COLLECTION IS_COL "value" "Whether it is an array or a tuple."
        => |call| system::is(call, &[Type::Array, Type::Tuple]);
    ARE_SAME_TYPE "a, b, {c}" "Whether all have one type."
        => system::are_same_type;
    // The standard library's own
    _CALLER "" "Where the program has called the library."
        => errors::caller;
    _FAIL "message" "Stops the program because of failed tests."
        => |call| Err(fatal("bio::test", call.text(0)?).into());
}
